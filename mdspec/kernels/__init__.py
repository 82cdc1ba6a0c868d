"""General mathematics with no closed form. `stdlib/kernels/` declares each function's dimensions."""


class KernelError(Exception):
    """The problem has no solution as posed. The message is shown at the user's element."""
