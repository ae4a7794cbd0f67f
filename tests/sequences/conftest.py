import mpmath
import pytest


@pytest.fixture
def sixty_digits():
    """For the true values that a test computes."""
    with mpmath.workdps(60):
        yield
