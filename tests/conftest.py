import os
import tempfile

# The tests neither read nor fill the user's cache. Workers and child processes inherit the folder.
if "MDSPEC_TEST_CACHE" not in os.environ:
    _cache = tempfile.TemporaryDirectory(prefix="mdspec-cache-", ignore_cleanup_errors=True)
    os.environ["MDSPEC_TEST_CACHE"] = _cache.name
os.environ["MDSPEC_CACHE"] = os.environ["MDSPEC_TEST_CACHE"]
