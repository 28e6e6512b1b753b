"""The page and the fonts of a LaTeX export, with nothing but LaTeX itself and TikZ.

Latin Modern is used if it is installed. If not, T1 and TS1 would give bitmaps or no font at all,
so the text stays in Computer Modern's OT1, and what that lacks is put together here.
"""

from __future__ import annotations

import re

_TYPEWRITER = {
    r"\textbackslash": 92, r"\textasciicircum": 94, r"\textasciitilde": 126, r"\textless": 60,
    r"\textgreater": 62, r"\textbar": 124, r"\textquotedbl": 34, r"\textasciigrave": 18,
    r"\_": 95, r"\{": 123, r"\}": 125,
}  # fmt: skip
_BARRED = r"\leavevmode\rlap{\kern%sem\vrule width.3em height%sex depth-%sex}"
# What the text holds, and the definition that it then needs in OT1.
_IN_OT1 = {
    **{
        re.escape(name): rf"\def{name}{{{{\usefont{{OT1}}{{wdviz}}{{m}}{{tt}}\char{code}}}}}"
        for name, code in _TYPEWRITER.items()
    },
    r"\\textquotesingle": r"\def\textquotesingle{\makebox[.28em]{\usefont{OT1}{wdviz}{m}{tt}"
    r"\char13}}",
    r"\\\$": r"\def\${\char36\relax}",
    r"\\textdegree": r"\def\textdegree{\ensuremath{^\circ}}",
    r"\\textbullet": r"\def\textbullet{\ensuremath\bullet}",
    r"\\textsection": r"\def\textsection{\ensuremath\mathsection}",
    "[ĄąĘęĮįŲų]": r"\def\k#1{#1\llap{\reflectbox{\char24}\kern-.08em}}",
    "[ÐĐ]": r"\def\DH{" + _BARRED % (".02", ".85", ".75") + r"D}\let\DJ\DH",
    "đ": r"\def\dj{" + _BARRED % (".22", "1.35", "1.25") + "d}",
    **{
        letter: rf"\def{name}{{\wdvizcode{{.55}}{{{ord(letter) >> 8:02X}}}"
        rf"{{{ord(letter) & 255:02X}}}}}"
        for letter, name in zip("ðÞþŊŋ", (r"\dh", r"\TH", r"\th", r"\NG", r"\ng"), strict=True)
    },
}
_FONT = r"""\def\wdvizfont{\normalfont\sffamily}
\edef\wdvizencoding{\encodingdefault}\def\wdvizold{OT1}
\ifx\wdvizencoding\wdvizold
  \IfFileExists{t1lmss.fd}{\def\wdvizfont{\usefont{T1}{lmss}{m}{n}}\def\wdvizencoding{T1}}{}
\fi
\ifx\wdvizencoding\wdvizold
  \DeclareFontFamily{OT1}{wdviz}{}
  \DeclareFontShape{OT1}{wdviz}{m}{n}{<->cmss10}{}
  \DeclareFontShape{OT1}{wdviz}{b}{n}{<->cmssbx10}{}
  \DeclareFontShape{OT1}{wdviz}{bx}{n}{<->cmssbx10}{}
  \DeclareFontShape{OT1}{wdviz}{m}{tt}{<->cmtt10}{}
  \def\wdvizfont{\usefont{OT1}{wdviz}{m}{n}}%s
\fi"""
_MACROS = {
    # A letter's code point, in a box as wide as the letter.
    r"\wdvizcode": r"""\def\wdvizcode#1#2#3{\makebox[#1em]{\resizebox{\dimexpr#1em*9/10}{.75em}{%
  \fboxsep.12em\fboxrule.06em\fbox{\vbox{\offinterlineskip\hbox{#2}\kern.15em\hbox{#3}}}}}}""",
    # What a search or a copy finds in the PDF, whatever is drawn.
    r"\wdvizword": r"""\def\wdvizpdf#1{\ifdefined\pdfextension#1\else
  \ifdefined\pdfliteral\ifnum\pdfoutput>0 #1\fi\fi\fi}
\def\wdvizmark#1{\ifdefined\pdfextension\pdfextension literal page{#1}\else\pdfliteral page{#1}\fi}
\def\wdvizword#1#2{\mbox{\wdvizpdf{\wdvizmark{/Span<</ActualText<FEFF#1>>>BDC}}#2%
  \wdvizpdf{\wdvizmark{EMC}}}}""",
    # Readers of a PDF place such a word by its first and last glyphs, which must not be scaled.
    r"\wdvizunseen": r"\def\wdvizunseen#1{\wdvizpdf{\wdvizmark{3 Tr}#1\wdvizmark{0 Tr}}}",
    # The letters, in an installed font that has them; or else their code points.
    r"\wdvizletters": r"""\def\wdvizletters#1#2#3{{\let\wdvizother\nullfont
  \ifdefined\Umathcode\suppressfontnotfounderror=1
    \font\wdvizother="#1" at 1em\relax\fi
  \ifx\wdvizother\nullfont#3\else\wdvizother#2\fi}}""",
}
_PREAMBLE = r"""\documentclass{article}
\usepackage{fix-cm}
\usepackage{tikz}
\setlength{\paperwidth}{%s}
\setlength{\paperheight}{%s}
\newlength{\margin}\setlength{\margin}{%s}
\setlength{\textwidth}{\dimexpr\paperwidth-2\margin}
\setlength{\textheight}{\dimexpr\paperheight-2\margin}
\setlength{\oddsidemargin}{\dimexpr\margin-1in}
\setlength{\topmargin}{\dimexpr\margin-1in-\headheight-\headsep}
\setlength{\parindent}{0pt}
\pagestyle{empty}
"""


def preamble(width: str, height: str, margin: str) -> str:
    return _PREAMBLE % (width, height, margin)


def definitions(body: str) -> str:
    r"""`\wdvizfont`, and whatever else this output of `to_tex` needs."""
    stand_ins = "".join(f"\n  {tex}" for sign, tex in _IN_OT1.items() if re.search(sign, body))
    macros = [tex for name, tex in _MACROS.items() if name in body + stand_ins]
    return "\n".join([_FONT % stand_ins, *macros])
