import pytest

from asymkit.storage.coefficients.reading import read_file


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file."""

    def run(content, name="terms.txt", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_file(path, **options)

    return run
