"""A long stretch of records that differ only in their words, taken apart by NumPy.

Programs write every edge alike, in whatever format. Nothing here knows what a record means.
"""

from __future__ import annotations

import re
import string
from itertools import pairwise
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wdviz.model.limits import MAX_EDGES, MAX_VERTICES

_FIRST = 1 << 21  # bytes, in whose first half the stretch must start
_CHUNK = 1 << 20  # so that the work stays in the processor's cache
_GLANCE = 4096
_MOST_WORDS = 200  # in a record
_LONGEST = 64  # bytes of a word
_WORDS = (rb"[\w.\x80-\xff]", rb"[-\w.\x80-\xff]", rb"[-/ \w.\x80-\xff]")
# No quotation mark, bracket or other sign that could reach beyond its record.
_HARMLESS = re.compile(rb"(?:[-+/ .]*+[\w\x80-\xff][-+/ \w.\x80-\xff]*+)?")
_PLAIN = f"\0._+-{string.digits}{string.ascii_letters}".encode()
_ONES = 0x0101010101010101
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_TABLE_BITS = 16

_Longs = NDArray[np.uint64]
_Places = NDArray[np.intp]


class Slot:
    """One place in the records: its different words, and which of them each record has.

    With more words than a graph has vertices it is `crowded`. The later records' words are then
    checked to be plain, and left `uncoded`; those of a serial number are dropped.
    """

    def __init__(self, is_serial: bool) -> None:
        self.words: list[bytes] = []
        self.codes: list[NDArray[np.int16]] = []
        self.uncoded: list[NDArray[np.bytes_]] = []
        self._is_serial = is_serial
        self._known: dict[int, int] = {}
        # Most of those, where NumPy can look them up.
        self._keys = ~np.zeros(1 << _TABLE_BITS, np.uint64)
        self._codes = np.zeros(1 << _TABLE_BITS, np.int16)

    @property
    def crowded(self) -> bool:
        return len(self.words) > MAX_VERTICES

    def take(self, parts: list[_Longs]) -> bool:
        """Whether these are words. Each part holds eight bytes of each, and zeros past its end."""
        if not self.crowded and not self._code(parts):
            return False
        if self.crowded and not self._is_serial:
            self.uncoded.append(_joined(parts))
        return not self.crowded or (bool(parts[0].all()) and all(map(_is_plain, parts)))

    def _code(self, parts: list[_Longs]) -> bool:
        keys = parts[0]
        for part in parts[1:]:
            keys = np.where(part, (keys ^ keys >> 29) * _MIXER + part, keys)
        cells = (keys * _MIXER >> 64 - _TABLE_BITS).view(np.int64)
        codes = self._codes.take(cells)
        missed = np.flatnonzero(self._keys.take(cells) != keys)
        others, firsts, which = np.unique(keys[missed], return_index=True, return_inverse=True)
        places, found = missed[firsts], []
        words = _joined([part[places] for part in parts])
        for key, word in zip(others.tolist(), words.tolist(), strict=True):
            found.append(code := self._known.setdefault(key, len(self.words)))
            if code == len(self.words):
                self.words.append(word)
                if (is_odd := not _HARMLESS.fullmatch(word)) or self.crowded:
                    return not is_odd
        codes[missed] = np.array(found, np.int16)[which]
        self.codes.append(codes)
        taken, once = np.unique(cells[places], return_index=True)
        self._keys[taken], self._codes[taken] = others[once], codes[places[once]]
        return True


def _joined(parts: list[_Longs]) -> NDArray[np.bytes_]:
    return np.stack(parts, 1).view(f"S{8 * len(parts)}").ravel()


def _is_plain(part: _Longs) -> bool:
    signs = part.view(np.uint8)
    are_digits = ((signs - 48 < 10) | (signs == 0)).all()
    return bool(are_digits) or not part.tobytes().translate(None, _PLAIN)


class Stretch(NamedTuple):
    """A record is the first mark, a word of the first slot, the second mark, and so on."""

    before: bytes
    marks: list[bytes]
    slots: list[Slot]
    records: int
    after: bytes


class _Form(NamedTuple):
    marks: list[bytes]
    are_serial: list[bool]
    anchor: int  # a byte of the first mark that no word is likely to hold
    record: re.Pattern[bytes]
    length: int  # roughly


def long_stretch(file: IO[bytes], size: int, skip_records: int, skip_bytes: int) -> Stretch | None:
    """The stretch that fills most of the file, if any, less so many records and bytes in front."""
    data = file.read(_FIRST)
    forms = (_form(data, len(data) * share // 16, word) for share in (8, 9, 7) for word in _WORDS)
    form = next(filter(None, forms), None)
    if not form or size < form.length * MAX_EDGES // 6:
        return None
    found = re.search(rb"(?:%s){5}" % form.record.pattern, data)
    start = found.start() if found else len(data)
    while skip_records > 0 or start < skip_bytes:
        if not (found := form.record.match(data, start)):
            return None
        start, skip_records = found.end(), skip_records - 1
    slots, records = [Slot(is_serial) for is_serial in form.are_serial], 0
    before, data, goes_on = data[:start], data[start:], True
    while goes_on:
        more = file.read(_CHUNK)
        if not (taken := _take(data, form, slots)):
            return None
        count, end, is_whole = taken
        records, data, goes_on = records + count, data[end:] + more, is_whole and count > 0
    is_most = records and 2 * (size - file.tell() + len(data)) < size
    return Stretch(before, form.marks, slots, records, data + file.read()) if is_most else None


def _form(data: bytes, middle: int, word: bytes) -> _Form | None:
    """What the records in the middle have in common."""
    any_word = rb"(%s{1,%d}+)" % (word, _LONGEST)
    glance = data[middle : middle + min(_GLANCE, middle // 2)]
    gaps = re.split(word + b"+", glance)[1:-1]
    periods = range(2, 1 + min(len(gaps) // 3, _MOST_WORDS))
    period = next((n for n in periods if gaps[n:] == gaps[:-n]), None)
    if period is None:
        return None
    length, gaps = len(glance) * period // len(gaps), gaps[:period]
    # So many that the first end has changed, even in a sorted list.
    sample = data[middle : middle + length * MAX_VERTICES * 5 // 4]
    rows = re.findall(b"".join(re.escape(gap) + any_word for gap in gaps), sample)[:-1]
    marks, are_serial, met, are_numbers = [b""], [], set[int](), True
    for gap, words in zip(gaps, zip(*rows, strict=True), strict=False):
        text = b"\n".join(distinct := set(words))
        stem, *other_stems = set(re.sub(rb"(?m)\d+$", b"", text).split(b"\n"))
        if distinct == {stem}:
            marks[-1] += gap + text
            continue
        is_rising = all((len(a), a) < (len(b), b) for a, b in pairwise(words))
        are_serial.append(is_serial := is_rising and not other_stems and len(words) > _LONGEST)
        marks[-1] += gap + stem * is_serial
        marks.append(b"")
        met |= set(text.replace(stem * is_serial, b""))
        are_numbers &= not other_stems
    if len(marks) < 3:
        return None
    last = marks.pop()
    marks[0] = last + marks[0]
    fixed = b"".join(marks)
    signs = set(re.sub(word, b"", fixed)) | (set(fixed) - met if are_numbers else set())
    anchor = min(sorted(signs), key=fixed.count)
    first = next(i for i, mark in enumerate(marks) if anchor in mark)
    marks, are_serial = marks[first:] + marks[:first], are_serial[first:] + are_serial[:first]
    record = re.compile(
        b"".join(
            rb"%s[^\n%s]{0,%d}+" % (re.escape(mark), re.escape(following[:1]), _LONGEST)
            for mark, following in pairwise([*marks, marks[0]])
        )
    )
    return _Form(marks, are_serial, anchor, record, length)


def _take(data: bytes, form: _Form, slots: list[Slot]) -> tuple[int, int, bool] | None:
    """How many records start the data, where they end, and whether more may follow.

    All records are walked at once, mark by mark. None if a slot holds what is no word.
    """
    if b"\0" in data:
        return None
    fixed = b"".join(form.marks)
    padded = b"".join((bytes(8), data, bytes(len(fixed) + (_LONGEST + 16) * len(slots))))
    anchors = np.flatnonzero(np.frombuffer(padded, np.uint8) == form.anchor)
    starts = anchors[:: fixed.count(form.anchor)] - fixed.index(form.anchor)
    if len(starts) < 2 or starts[0] != 8:
        return 0, 0, False
    places, fit, found = starts[:-1].copy(), np.ones(len(starts) - 1, bool), []
    for mark, following in zip(form.marks, [*form.marks[1:], fixed], strict=True):
        spare = -len(mark) % 8
        longs = _gather(padded, places - spare, spare + len(mark) + 8)
        for i, wanted in enumerate(np.frombuffer(bytes(spare) + mark, "<u8")):
            fit &= longs[:, i] == wanted if i else longs[:, 0] >> 8 * spare == wanted >> 8 * spare
        places += len(mark)
        found.append(_words(padded, places, longs[:, -1].copy(), following[0], fit))
    fit &= places == starts[1:]
    is_whole = bool(fit.all())
    # The last may be a line of totals, or the like.
    count = max(0, (len(fit) if is_whole else int(fit.argmin())) - 1)
    are_words = all(
        s.take([p[:count] for p in parts]) for s, parts in zip(slots, found, strict=True)
    )
    return (count, int(starts[count]) - 8, is_whole) if are_words else None


def _words(
    data: bytes, places: _Places, part: _Longs, end: int, fit: NDArray[np.bool_]
) -> list[_Longs]:
    """The bytes up to the next `end`, eight at a time. The `places` move on to it."""
    parts: list[_Longs] = []
    is_open = fit
    while True:
        # The lowest top bit that this sets is that of the first byte which equals `end`.
        bits = part ^ np.uint64(end * _ONES)
        bits = (bits - np.uint64(_ONES)) & ~bits & np.uint64(_ONES << 7)
        mask = ((bits & -bits) >> 7) - 1
        if parts:
            mask *= is_open
        parts.append(part & mask)
        places += np.bitwise_count(mask) >> 3
        is_open = is_open & (bits == 0)
        if not is_open.any() or 8 * len(parts) > _LONGEST:
            fit &= ~is_open
            return parts
        part = _gather(data, places, 8)[:, 0]


def _gather(data: bytes, places: _Places, size: int) -> _Longs:
    windows = np.ndarray(len(data) - size + 1, f"V{size}", data, strides=(1,))
    return windows[places].view("<u8").reshape(len(places), -1)
