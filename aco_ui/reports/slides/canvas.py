"""A 16:9 presentation, and text on its slides."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any

import numpy as np
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.oxml.ns import qn
from pptx.util import Pt

from aco_core.phrases import one_line
from aco_ui.reports.slides.fitting import (
    GAP,
    INDENT,
    Box,
    Paragraph,
    clipped,
    fitting_size,
    height_of,
)

WIDTH, HEIGHT = 960, 540
TITLE = Box(48, 18, 864, 84)
BODY = Box(48, 110, 864, 392)
FOOTER = Box(48, 510, 864, 16)
INK, FAINT, TEAL = "#1b2327", "#566066", "#0b6b6b"
_TITLE_ONLY = 5


def rgb(colour: str) -> RGBColor:
    return RGBColor(*bytes.fromhex(colour[1:]))


def placed(box: Box) -> list[Pt]:
    return [Pt(length) for length in box]


def paint(shape: Any, colour: str) -> None:
    shape.fill.solid()
    shape.fill.fore_color.rgb = rgb(colour)
    shape.line.fill.background()
    shape.element.remove(shape.element.find(qn("p:style")))  # which has a shadow


def in_parts(title: str, k: int, most: int) -> Iterator[tuple[str, list[int]]]:
    """The groups in even shares of at most so many, each with its slide's title."""
    parts = np.array_split(np.arange(k), -(-k // most))
    for part in parts:
        yield title + f" (groups {part[0] + 1} to {part[-1] + 1})" * (len(parts) > 1), part.tolist()


class Deck:
    def __init__(self, title: str) -> None:
        self._file: Any = Presentation()
        self._title = one_line(title, 200)
        about = self._file.core_properties
        about.title, about.author, about.last_modified_by, about.comments = self._title, "", "", ""
        about.created = about.modified = datetime.now(UTC)
        self._widen()

    def _widen(self) -> None:
        """The template is 4:3. Its layouts stay, for the slides that the user will add."""
        factor = Pt(WIDTH) / self._file.slide_width
        self._file.slide_width, self._file.slide_height = Pt(WIDTH), Pt(HEIGHT)
        self._file.element.sldSz.attrib.pop("type", None)
        for page in (self._file.slide_master, *self._file.slide_layouts):
            for shape in page.shapes:
                if shape.element.xfrm is not None:
                    shape.left, shape.width = int(shape.left * factor), int(shape.width * factor)
        title = self._file.slide_layouts[_TITLE_ONLY].placeholders[0]
        title.left, title.top, title.width, title.height = placed(TITLE)

    def slide(self, title: str, colour: str = TEAL, notes: Sequence[str] = ()) -> Any:
        slide = self._file.slides.add_slide(self._file.slide_layouts[_TITLE_ONLY])
        paint(slide.shapes.add_shape(MSO_SHAPE.RECTANGLE, *placed(Box(0, 0, 16, HEIGHT))), colour)
        if any(notes):
            slide.notes_slide.notes_text_frame.text = "\n".join(map(one_line, notes))
        _fill(slide.shapes.title.text_frame, [Paragraph(title)], TITLE, 26, MSO_ANCHOR.MIDDLE)
        footer = f"{len(self._file.slides)} · {clipped(self._title, 70)}"
        write(slide, FOOTER, [Paragraph(text=footer, is_muted=True)], 10)
        return slide

    def as_bytes(self) -> bytes:
        content = io.BytesIO()
        self._file.save(content)
        return content.getvalue()


def write(
    slide: Any,
    box: Box,
    paragraphs: Sequence[Paragraph],
    largest: int = 18,
    is_centred: bool = False,
) -> None:
    frame = slide.shapes.add_textbox(*placed(box)).text_frame
    _fill(frame, paragraphs, box, largest, MSO_ANCHOR.MIDDLE if is_centred else MSO_ANCHOR.TOP)


def with_remark(slide: Any, box: Box, remark: str, size: int = 12) -> Box:
    """It stands at the foot of the box. Returns the room above it."""
    if not remark:
        return box
    text = [Paragraph(text=one_line(remark, 700), is_muted=size <= 12)]
    height = height_of(text, box.width, size)
    write(slide, box._replace(top=box.bottom - height, height=height), text, size)
    return box._replace(height=box.height - height - 8)


def _fill(
    frame: Any, paragraphs: Sequence[Paragraph], box: Box, largest: int, anchor: MSO_ANCHOR
) -> None:
    frame.word_wrap, frame.vertical_anchor = True, anchor
    frame.auto_size = MSO_AUTO_SIZE.TEXT_TO_FIT_SHAPE
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    set_text(frame, paragraphs, fitting_size(paragraphs, box, largest))


def set_text(
    frame: Any, paragraphs: Sequence[Paragraph], size: int, side: PP_ALIGN = PP_ALIGN.LEFT
) -> None:
    for at, content in enumerate(paragraphs):
        paragraph, own = frame.add_paragraph() if at else frame.paragraphs[0], size * content.scale
        paragraph.alignment, paragraph.space_before = (
            side,
            Pt(GAP * own * (at > 0 and not content.is_close)),
        )
        if content.is_bullet:
            _add_bullet(paragraph, Pt(INDENT * own))
        space = " " * bool(content.lead and content.text)
        for text, is_bold in (
            (one_line(content.lead) + space, True),
            (one_line(content.text), False),
        ):
            if text:
                run = paragraph.add_run()
                run.text, run.font.bold, run.font.size = text, is_bold, Pt(round(own))
                run.font.color.rgb = rgb(FAINT if content.is_muted else INK)


def _add_bullet(paragraph: Any, indent: int) -> None:
    """python-pptx has no word for bullets."""
    properties = paragraph._p.get_or_add_pPr()
    properties.attrib.update({"marL": str(int(indent)), "indent": str(-indent)})
    properties.append(properties.makeelement(qn("a:buChar"), {"char": "•"}))
