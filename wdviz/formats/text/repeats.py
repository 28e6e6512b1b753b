"""A long stretch of records that differ only in their words, taken apart by NumPy.

Programs write every edge alike, in whatever format. Nothing here knows what a record means.
"""

from __future__ import annotations

import re
import string
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wdviz.model.limits import MAX_EDGES, MAX_VERTICES

_FIRST = 1 << 21  # bytes, in whose first half the stretch must start
_CHUNK = 1 << 20  # so that the work stays in the processor's cache
_GLANCE = 4096
_LONGEST = 64  # bytes of a word
_WORDS = (rb"[\w.\x80-\xff]", rb"[-\w.\x80-\xff]", rb"[-/ \w.\x80-\xff]")
_PLAIN = f"\0._-{string.digits}{string.ascii_letters}".encode()
_ONES = 0x0101010101010101
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_TABLE_BITS = 16

_Longs = NDArray[np.uint64]
_Places = NDArray[np.intp]


class Slot:
    """One place in the records: its different words, and which of them each record has.

    With more words than a graph has vertices it is `crowded`. The later ones are then only checked
    to be plain, and the `codes` mean nothing.
    """

    def __init__(self, word: bytes) -> None:
        self.words: list[bytes] = []
        self.codes: list[NDArray[np.int16]] = []
        self._word = re.compile(rb"(?=.*[^-/ .])%s+" % word)
        self._known: dict[int, int] = {}
        # Most of those, where NumPy can look them up.
        self._keys = np.zeros(1 << _TABLE_BITS, np.uint64)
        self._codes = np.zeros(1 << _TABLE_BITS, np.int16)

    @property
    def crowded(self) -> bool:
        return len(self.words) > MAX_VERTICES

    def take(self, parts: list[_Longs]) -> bool:
        """Whether these are words. Each part holds eight bytes of each, and zeros past its end."""
        if not self.crowded and not self._code(parts):
            return False
        return not self.crowded or all(map(_is_plain, parts))

    def _code(self, parts: list[_Longs]) -> bool:
        keys = parts[0]
        for part in parts[1:]:
            keys = np.where(part, (keys ^ keys >> 29) * _MIXER + part, keys)
        cells = (keys * _MIXER >> 64 - _TABLE_BITS).view(np.int64)
        self.codes.append(codes := self._codes.take(cells))
        missed = np.flatnonzero(self._keys.take(cells) != keys)
        if not len(missed):
            return True
        others, firsts, which = np.unique(keys[missed], return_index=True, return_inverse=True)
        places, found = missed[firsts], []
        words = np.stack([part[places] for part in parts], 1).view(f"S{8 * len(parts)}").ravel()
        for key, word in zip(others.tolist(), words.tolist(), strict=True):
            found.append(code := self._known.setdefault(key, len(self.words)))
            if code == len(self.words):
                self.words.append(word)
                if (is_odd := not self._word.fullmatch(word)) or self.crowded:
                    return not is_odd
        codes[missed] = np.array(found)[which]
        taken, once = np.unique(cells[places], return_index=True)
        self._keys[taken], self._codes[taken] = others[once], codes[places[once]]
        return True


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
    word: bytes  # the pattern of a word's bytes
    anchor: int  # a byte of the first mark that no word is likely to hold
    record: re.Pattern[bytes]
    length: int  # roughly


def long_stretch(file: IO[bytes], size: int, skip_records: int, skip_bytes: int) -> Stretch | None:
    """The stretch that fills most of the file, if any, less so many records and bytes in front."""
    data = file.read(_FIRST)
    form = next(filter(None, (_form(data, word) for word in _WORDS)), None)
    if not form or size < form.length * MAX_EDGES // 6:
        return None
    found = re.search(rb"(?:%s){5}" % form.record.pattern, data)
    start = found.start() if found else len(data)
    while skip_records > 0 or start < skip_bytes:
        if not (found := form.record.match(data, start)):
            return None
        start, skip_records = found.end(), skip_records - 1
    slots, records = [Slot(form.word) for _ in form.marks], 0
    before, data, goes_on = data[:start], data[start:], True
    while goes_on:
        more = file.read(_CHUNK)
        if not (taken := _take(data, form, slots)):
            return None
        count, end, is_whole = taken
        records, data, goes_on = records + count, data[end:] + more, is_whole and count > 0
    is_most = records and 2 * (size - file.tell() + len(data)) < size
    return Stretch(before, form.marks, slots, records, data + file.read()) if is_most else None


def _form(data: bytes, word: bytes) -> _Form | None:
    """What the records in the middle have in common."""
    middle, any_word = len(data) // 2, rb"(%s{1,%d}+)" % (word, _LONGEST)
    glance = data[middle : middle + min(_GLANCE, middle // 2)]
    gaps = re.split(word + b"+", glance)[1:-1]
    period = next((n for n in range(2, 1 + len(gaps) // 3) if gaps[n:] == gaps[:-n]), None)
    if period is None:
        return None
    length, gaps = len(glance) * period // len(gaps), gaps[:period]
    # So many that the first end has changed, even in a sorted list.
    sample = data[middle : middle + length * MAX_VERTICES * 5 // 4]
    rows = re.findall(b"".join(re.escape(gap) + any_word for gap in gaps), sample)
    marks, met, are_numbers = [b""], set[int](), True
    for gap, words in zip(gaps, map(set, zip(*rows, strict=True)), strict=False):
        text = b"\n".join(words)
        stems = set(re.sub(rb"(?m)\d+$", b"", text).split(b"\n"))
        if stems == words and len(words) == 1:
            marks[-1] += gap + text
        else:
            is_serial = len(stems) == 1 and len(words) == len(rows) > _LONGEST
            marks[-1] += gap + (stem := min(stems) if is_serial else b"")
            marks.append(b"")
            met |= set(text.replace(stem, b""))
            are_numbers &= len(stems) == 1
    if len(marks) < 3:
        return None
    last = marks.pop()
    marks[0] = last + marks[0]
    fixed = b"".join(marks)
    signs = set(re.sub(word, b"", fixed)) | (set(fixed) - met if are_numbers else set())
    anchor = min(sorted(signs), key=fixed.count)
    first = next(i for i, mark in enumerate(marks) if anchor in mark)
    marks = marks[first:] + marks[:first]
    record = re.compile(b"".join(re.escape(mark) + any_word for mark in marks))
    return _Form(marks, word, anchor, record, length)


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
        else:
            fit &= mask != 0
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
