import pytest


@pytest.fixture
def read(brokerage, tmp_path):
    """The values that a replay plays, or None if it refuses, and its standard error."""
    def run(content, flags=""):
        (tmp_path / "f").write_bytes(content if isinstance(content, bytes) else content.encode())
        done = brokerage.run(f"replay f --broker fem --trace t.csv {flags}", cwd=tmp_path)
        assert done.returncode in (0, 2), done.stderr
        if done.returncode == 2:
            return None, done.stderr
        rows = (tmp_path / "t.csv").read_text().splitlines()[1:]
        return [float(cell) for row in rows for cell in row.split(",")[3:5]], done.stderr
    return run
