"""A data set's episodes, each with the camera and the grippers that will tell what happens."""

import os
from collections.abc import Sequence
from dataclasses import replace

from leonard.common.errors import InputError
from leonard.common.warning_log import warn
from leonard.inputs.lerobot.cameras import NONE, cameras_of, choose_camera, named_camera
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.layout import Layout
from leonard.inputs.lerobot.readings import with_grippers
from leonard.inputs.lerobot.tasks import plans_of
from leonard.inputs.lerobot.viewpoints import Viewpoint

_NO_GRIPPER = "no gripper was found among its signals; --gripper KEY:CHANNEL can name one"


def read_episodes(
    dataset: str,
    camera: str | None = None,
    chosen: Sequence[range] | None = None,
    grippers: Sequence[str] = (),
) -> list[Episode]:
    """In order. One whose own record is at fault has a `flaw`."""
    layout = Layout(dataset)
    episodes = list(layout.episodes(None))
    for wanted in chosen or ():
        if not any(episode.index in wanted for episode in episodes):
            which = "-".join(dict.fromkeys(map(str, (wanted[0], wanted[-1]))))
            known = f"{episodes[0].index} to {episodes[-1].index}"
            raise InputError(f"there is no episode {which}; they go from {known}", dataset)
    if NONE not in grippers:
        episodes = with_grippers(episodes, layout.info["features"], grippers)
    elif len(set(grippers)) > 1:
        raise InputError(f"--gripper {NONE} does not go with a channel", dataset)
    plans = plans_of(episode.task for episode in episodes)
    filmed = _filmed(layout, camera, felt=bool(episodes[0].grippers))
    return [
        replace(seen, grippers=episode.grippers, plan=plans[episode.task])
        for episode, seen in zip(episodes, filmed, strict=True)
        if chosen is None or any(episode.index in wanted for wanted in chosen)
    ]


def _filmed(layout: Layout, asked: str | None, felt: bool) -> list[Episode]:
    """If a gripper is `felt`, an episode can do without pictures that vision cannot use."""
    dataset, cameras = layout.dataset, cameras_of(layout.info["features"])
    blind = [replace(episode, watched=False) for episode in layout.episodes(None)]
    if asked == NONE and NONE not in cameras:
        if not felt:
            raise InputError(f"--camera {NONE} needs a gripper, and {_NO_GRIPPER}", dataset)
        return blind
    listed = {camera: list(layout.episodes(camera)) for camera in cameras}
    present = {camera: found for camera in cameras if (found := _with_pictures(listed[camera]))}
    if asked is not None:
        key = named_camera(cameras, asked, dataset)
        if key not in present:
            others = f"; --camera can choose {', '.join([*present, *[NONE] * felt])}"
            cause = f"the videos of {key} are missing" + others * bool(present or felt)
            raise InputError(cause, dataset)
        present = {key: present[key]}
    if not present:
        if felt:
            return blind
        lack = f"the videos of {', '.join(cameras)} are missing" if cameras else "it has no camera"
        raise InputError(f"{lack}, and {_NO_GRIPPER}", dataset)
    if not felt and len(present) == 1:  # there is no choice, and vision warns of what it sees
        return listed[next(iter(present))]
    key, view = choose_camera(present)
    if not felt:
        return listed[key]
    if view is Viewpoint.BLANK:
        warn(f"{dataset}: {key} shows nothing, or cannot be read")
        return blind
    there = {episode.index for episode in present[key]}
    return [
        replace(episode, watched=view is Viewpoint.FIXED) if episode.index in there else other
        for episode, other in zip(listed[key], blind, strict=True)
    ]


def _with_pictures(episodes: Sequence[Episode]) -> list[Episode]:
    """If no record can be read, each episode's own message says more than that of a camera."""
    sound = [episode for episode in episodes if not episode.flaw]
    there = [one for one in sound if not one.video or os.path.isfile(one.root / one.video)]
    return there if sound else list(episodes)


def sensors_of(episodes: Sequence[Episode]) -> str:
    """For the user: which camera and channels the episodes of one data set are read from."""
    key = next((episode.camera for episode in episodes if episode.camera), None)
    watched = sum(episode.watched for episode in episodes)
    if watched:
        some = f" for the {watched} of {len(episodes)} episodes that have its video"
        camera = f"camera {key}" + some * (watched < len(episodes))
    else:
        camera = f"no camera, as {key} moves" if key else "no camera"
    return "; ".join(
        [camera, *(map(str, episodes[0].grippers) if episodes[0].grippers else ["no gripper"])]
    )
