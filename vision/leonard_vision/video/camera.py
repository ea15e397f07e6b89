"""Follow the camera's motion, and hold the picture still against it."""

from dataclasses import dataclass
from typing import cast

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.video.decoding import Image

CORNERS = 100
FEWEST_CORNERS = 8  # that agree, for a camera motion to be believed
AGREEMENT = 0.7  # pixels within which a corner follows the camera
NOTICEABLE_SHIFT = 0.6  # pixels
RETURN_SHIFT = 3.0  # pixels; a camera further off than this cannot be back in one step
RENEWAL_SHIFT, RENEWAL_SECONDS = 20.0, 2.0  # after which a new reference picture is taken
LARGEST_SHIFT = 0.08  # of the picture's diagonal; beyond it the steadied view follows the camera
CELLS = (16, 12)  # the parts of the picture that vote on a camera motion
CLEAR_MAJORITY = 3  # cells that a motion aligns, for each that it spoils

Transform = NDArray[np.float64]
"""A 3x3 similarity of the picture plane."""

IDENTITY: Transform = np.eye(3)


def transformed(points: NDArray[np.float64], transform: Transform) -> NDArray[np.float64]:
    return np.asarray(points @ transform[:2, :2].T + transform[:2, 2])


@dataclass(frozen=True)
class Pose:
    """Where the points of a steadied picture are."""

    to_frame: Transform
    """In the frame as it was filmed."""
    to_scene: Transform
    """In the shot's first frame. This changes only while the camera strays too far to be undone."""

    def steadied(self, image: Image) -> Image:
        return _undo(self.to_frame, image)


class Camera:
    """The camera of one shot."""

    def __init__(self) -> None:
        self._reference: _Reference | None = None
        self._to_reference = IDENTITY
        self._motion: Transform | None = None
        self._to_scene = IDENTITY

    def update(self, grey: Image, seconds: float) -> Pose:
        reference = self._reference = self._reference or _Reference(grey, seconds)
        found = reference.motion_to(grey, self._motion)
        lost = found is None and reference.shift(self._motion) > RETURN_SHIFT
        self._motion = self._motion if lost else found
        from_scene = (IDENTITY if self._motion is None else self._motion) @ self._to_reference
        old = seconds - reference.seconds > RENEWAL_SECONDS
        if lost or old or reference.shift(self._motion) > RENEWAL_SHIFT:
            self._reference, self._to_reference = _Reference(grey, seconds), from_scene
            self._motion = None

        to_frame = from_scene @ self._to_scene
        corners = np.array([[0, 0], [0, 1], [1, 0], [1, 1]], float) * grey.shape[::-1]
        stray = np.hypot(*(transformed(corners, to_frame) - corners).T).max()
        if stray > (allowed := LARGEST_SHIFT * np.hypot(*grey.shape)):
            to_frame = IDENTITY + (to_frame - IDENTITY) * allowed / stray
            self._to_scene = np.linalg.solve(from_scene, to_frame)
        return Pose(to_frame, self._to_scene)


def _undo(motion: Transform, image: Image) -> Image:
    if (motion == IDENTITY).all():
        return image
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    size = image.shape[1::-1]
    return cast(
        Image, cv2.warpAffine(image, motion[:2], size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
    )


class _Reference:
    """The picture that the next ones are aligned with."""

    def __init__(self, grey: Image, seconds: float) -> None:
        self.grey, self.seconds = grey, seconds
        found = cv2.goodFeaturesToTrack(grey, CORNERS, 0.001, max(grey.shape) / 20, blockSize=7)
        self.corners = np.asarray([] if found is None else found, np.float32).reshape(-1, 2)

    def shift(self, motion: Transform | None) -> float:
        if motion is None:
            return 0.0
        return float(np.linalg.norm(self._moved(motion) - self.corners, axis=1).mean())

    def motion_to(self, grey: Image, guess: Transform | None) -> Transform | None:
        """How the camera has moved, or None if it has not."""
        if len(self.corners) < FEWEST_CORNERS:
            return None
        gain = np.median((self.grey[::8, ::8] + 1.0) / (grey[::8, ::8] + 1.0))
        grey = cast(Image, cv2.convertScaleAbs(grey, alpha=float(gain)))
        before = self._misfit(grey)
        if guess is None and np.mean(before > 1) < 0.1:
            return None
        start = self.corners.copy() if guess is None else self._moved(guess)
        moved, found, _ = cv2.calcOpticalFlowPyrLK(
            self.grey, grey, self.corners, start,
            winSize=(15, 15), maxLevel=2, flags=cv2.OPTFLOW_USE_INITIAL_FLOW,
        )  # fmt: skip
        seen = found.ravel() > 0
        if seen.sum() < FEWEST_CORNERS:
            return None
        estimate, agree = cv2.estimateAffinePartial2D(
            self.corners[seen], moved[seen], ransacReprojThreshold=AGREEMENT, maxIters=200
        )
        if estimate is None or agree.sum() < FEWEST_CORNERS:
            return None
        motion = np.vstack([estimate, IDENTITY[2]])
        if guess is None and self.shift(motion) < NOTICEABLE_SHIFT:
            return None
        # Most corners may be on the arm, whose motion would spoil the rest of the picture.
        after = self._misfit(_undo(motion, grey))
        aligned, spoilt = np.sum(after + 0.2 < 0.8 * before), np.sum(before + 0.2 < 0.8 * after)
        return motion if aligned > CLEAR_MAJORITY * (spoilt + 1) else None

    def _moved(self, motion: Transform) -> NDArray[np.float32]:
        return transformed(self.corners.astype(float), motion).astype(np.float32)

    def _misfit(self, grey: Image) -> NDArray[np.float32]:
        difference = cv2.absdiff(grey, self.grey).astype(np.float32)
        return cast(
            NDArray[np.float32], cv2.resize(difference, CELLS, interpolation=cv2.INTER_AREA)
        )
