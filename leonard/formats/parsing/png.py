"""PNG images that hold masks."""

import io
import warnings
from pathlib import Path

from PIL import Image

from leonard.formats.parsing.fields import Field
from leonard.limits import MAX_FRAME_SIDE


def open_png(source: Path | bytes, field: Field) -> Image.Image:
    """The decoded image, whose size has been checked first."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            stream = io.BytesIO(source) if isinstance(source, bytes) else source
            with Image.open(stream, formats=["PNG"]) as image:
                field.limit(max(image.size), MAX_FRAME_SIDE, "pixels along a side of the frame")
                image.load()
                return image
    except Image.DecompressionBombError:
        raise field.error("the image is too large to decode") from None
    except (OSError, SyntaxError, ValueError):
        raise field.error("this is not a whole PNG image") from None
