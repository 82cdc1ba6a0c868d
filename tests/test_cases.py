"""Every worked case gives its expected values, its verdict and its failing checks, as `mdspec verify` judges them."""

import pytest

from mdspec.verification import run_case, shipped_cases


@pytest.mark.parametrize("path", shipped_cases(), ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_case(path):
    assert run_case(str(path)).disagreements == ()
