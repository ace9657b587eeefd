"""A run as an animated GIF of the points and Γ, for a slide."""

from __future__ import annotations

import io
from collections.abc import Iterator
from functools import cache

import numpy as np
from PIL import Image, ImageColor, ImageDraw, ImageFont

from aco_core.arrays import Floats
from aco_core.phrases import rounded
from aco_core.results.method import settings_line
from aco_core.results.run import Run
from aco_core.studies.scores import gap, is_hit
from aco_ui.figures.palette import MUTED, TRAIL, colours
from aco_ui.figures.projection import project
from aco_ui.lessons.contrast import percent
from aco_ui.player.frames import Frame
from aco_ui.player.replay import Finish
from aco_ui.player.table_recording import TableRecording, palette_of

WIDTH, HEIGHT, FINER = 960, 540, 2
"""Pillow draws no smooth edges, so a picture is drawn finer and then reduced."""
TOP, BOTTOM, MARGIN, TRAIL_LEFT = 92, 478, 24, 690
MOST_PICTURES, MOST_NUMBERED = 50, 30
WHOLE_MILLISECONDS, LONGEST_STEP, FIRST_AND_LAST = 10_000, 600, (1200, 3000)
INK = "#1b2326"
_LATIN = str.maketrans({"α": "alpha", "β": "beta", "ρ": "rho", "→": "to", "–": "-"})
"""The font that comes with Pillow has no Greek."""


@cache
def _font(size: float) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    return ImageFont.load_default(FINER * size)


class _Painter:
    """It counts in the pixels of the finished picture."""

    def __init__(self, recording: TableRecording, shown: Run | None) -> None:
        assert recording.run
        data, params = recording.spec.data, recording.spec.params
        self.view, self.reference = project(data), data.reference_for(params.k)
        self.palette = palette_of(recording, shown).get("palette") or colours(params.k)
        self.settings = settings_line(recording.run.result).translate(_LATIN)
        self.title = "Points and centroids" + ", flattened by PCA" * (data.points.shape[1] > 2)
        self.title += ", spread out upwards to be seen" * (data.points.shape[1] == 1)
        self.last, self.result = recording.frames[-1], recording.run.result
        self.trail_columns = "points" if params.description.has_pair_trail else "clusters"
        right = TRAIL_LEFT - 2 * MARGIN if params.description.has_ants else WIDTH - MARGIN
        self.box = np.array([[MARGIN, TOP], [right, BOTTOM]])
        low, high = self.view.points.min(axis=0), self.view.points.max(axis=0)
        scale = 0.92 * np.ptp(self.box, axis=0) / np.where(high > low, high - low, 1)
        self.middle = (low + high) / 2
        self.scale = (scale.min() if self.view.same_units else scale) * np.array([1, -1])
        self.places = self._pixels(self.view.points)
        self.radius = float(np.clip(70 / len(self.places) ** 0.5, 1.5, 4.5))

    def _pixels(self, flat: Floats) -> Floats:
        return (flat - self.middle) * self.scale + self.box.mean(axis=0)

    def picture(self, frame: Frame) -> Image.Image:
        self.image = Image.new("RGB", (FINER * WIDTH, FINER * HEIGHT), "white")
        self.pen = ImageDraw.Draw(self.image)
        self._text((MARGIN, 18), self._headline(frame), 28)
        self._text((MARGIN, 66), self.title, 17)
        self._text((MARGIN, HEIGHT - 28), self.settings[:125], 14)
        own = [self.palette[place] for place in frame.colours]
        self._points(frame, own)
        if frame.heat:
            self._trail(frame, own)
        return self.image.reduce(FINER)

    def _headline(self, frame: Frame) -> str:
        if (w := frame.about["w"]) is None:
            return "Start"
        when, is_last = f"Iteration {frame.about['iteration']}", frame is self.last
        if is_last:  # the result has no empty cluster, which can lower W
            w, when = self.result.w, when + ", stopped" * (not self.result.finished)
        line = f"{when}: spread W = {rounded(w, 4)}"
        if not self.reference:
            return line
        above = "" if is_hit(w, self.reference) else f"{percent(gap(w, self.reference))} above "
        return f"{line}, {above}the best known"

    def _text(
        self, at: tuple[float, float] | Floats, text: str, size: float, anchor: str = "la"
    ) -> None:
        self.pen.text((FINER * at[0], FINER * at[1]), text, INK, _font(size), anchor)

    def _disc(self, at: Floats, radius: float, fill: str, edge: str | None = None) -> None:
        corners = FINER * np.concatenate([at - radius, at + radius])
        self.pen.ellipse(corners.tolist(), fill, edge, 3 * FINER if edge else 0)

    def _points(self, frame: Frame, own: list[str]) -> None:
        self.pen.rectangle((FINER * self.box).ravel().tolist(), outline=MUTED, width=FINER)
        for place, label in zip(self.places, frame.labels, strict=True):
            self._disc(place, self.radius, own[label] if label < len(own) else MUTED)
        if not frame.about["step"] and frame.heat:
            return  # there is no best ant yet
        centroids = self._pixels(self.view(frame.best_centroids)).clip(*self.box)
        for stray in frame.strays:
            ends = FINER * np.concatenate([self.places[stray], centroids[frame.labels[stray]]])
            self.pen.line(ends.tolist(), own[frame.labels[stray]], 2 * FINER)
        is_numbered = len(own) <= MOST_NUMBERED
        for number, (place, colour) in enumerate(zip(centroids, own, strict=True), 1):
            self._disc(place, 12 if is_numbered else 7, "white", colour)
            self._text(place, str(number) * is_numbered, 13, "mm")

    def _trail(self, frame: Frame, own: list[str]) -> None:
        """As in the player: each row as shares, and a strip with the rows' clusters."""
        assert frame.heat
        stops, tones = zip(*TRAIL["light"], strict=True)
        channels = np.array([ImageColor.getrgb(str(tone)) for tone in tones]).T
        cells = [np.interp(frame.heat.shares / 255, np.array(stops), one) for one in channels]
        self._paste(np.dstack(cells), TRAIL_LEFT, WIDTH - MARGIN)
        strip = np.array([ImageColor.getrgb(colour) for colour in (*own, MUTED)])
        rows = np.sort(frame.labels).clip(max=len(own))
        self._paste(strip[rows][:, None], TRAIL_LEFT - 14, TRAIL_LEFT - 4)
        title = "Trail (ignored)" if frame.about["ignored"] else "Trail (pheromone)"
        self._text((TRAIL_LEFT - 14, 66), title, 17)
        axes = f"rows: points, columns: {self.trail_columns}"
        self._text((TRAIL_LEFT - 14, BOTTOM + 6), axes, 14)

    def _paste(self, rgb: Floats, left: int, right: int) -> None:
        size = FINER * (right - left), FINER * (BOTTOM - TOP)
        cells = Image.fromarray(rgb.astype(np.uint8)).resize(size, Image.Resampling.NEAREST)
        self.image.paste(cells, (FINER * left, FINER * TOP))


def _chosen(frames: list[Frame]) -> list[Frame]:
    """The start, the end of each iteration, and the end. A long run skips more as it goes on."""
    ends = [frame for frame in frames[:-1] if float(frame.about["time"]).is_integer()] + frames[-1:]
    if len(ends) <= MOST_PICTURES:
        return ends
    places = np.geomspace(1, len(ends), MOST_PICTURES).round().astype(int) - 1
    return [ends[at] for at in np.unique(places)]


def _with_palette(picture: Image.Image) -> Image.Image:
    """The background stays pure white, or its edge would show on a slide."""
    reduced = picture.quantize(255, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    palette = np.reshape(reduced.getpalette() or [], (-1, 3))
    palette[np.asarray(reduced)[0, 0]] = 255
    reduced.putpalette(palette.ravel().tolist())
    return reduced


def gif_bytes(recording: TableRecording, shown: Run | None = None, finish: Finish = list) -> bytes:
    """Of a finished recording. Its groups end in the colours of `shown`, the same run elsewhere."""
    painter, pictures = _Painter(recording, shown), []

    def painting() -> Iterator[None]:
        for frame in _chosen(recording.frames):
            pictures.append(_with_palette(painter.picture(frame)))
            yield

    finish(painting())
    durations = [min(WHOLE_MILLISECONDS // len(pictures), LONGEST_STEP)] * len(pictures)
    durations[0], durations[-1] = FIRST_AND_LAST
    content = io.BytesIO()
    pictures[0].save(
        content, "GIF", save_all=True, append_images=pictures[1:], duration=durations, loop=0
    )
    return content.getvalue()
