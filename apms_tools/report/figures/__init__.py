"""Figures for a journal, drawn by matplotlib as SVG. The PDF shows these very files."""

from apms_tools.report.figures.collection import Drawing, draw_figures, write_archive

__all__ = ["Drawing", "draw_figures", "write_archive"]
