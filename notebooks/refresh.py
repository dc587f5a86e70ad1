"""Run notebooks and store their outputs, small and free of anything that belongs to one run.

python notebooks/refresh.py [NOTEBOOK ...]
"""

import sys
from base64 import b64decode, b64encode
from io import BytesIO
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

COURSE = Path(__file__).parent


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, record_timing=False, coalesce_streams=True).execute(cwd=COURSE)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info = {"name": "python"}
    for cell in notebook.cells:
        # Without a running kernel, a stored widget shows only an error.
        if "sliders" in cell.metadata.get("tags", ()):
            cell.outputs = []
        for output in cell.get("outputs", ()):
            if "image/png" in output.get("data", ()):
                output.data["image/png"] = _with_a_palette(output.data["image/png"])
    nbformat.write(notebook, path)


def _with_a_palette(png: str) -> str:
    smaller = BytesIO()
    picture = Image.open(BytesIO(b64decode(png))).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(smaller, "png", optimize=True)
    return b64encode(smaller.getvalue()).decode()


if __name__ == "__main__":
    for name in sys.argv[1:] or sorted(COURSE.glob("*.ipynb")):
        refresh(Path(name))
