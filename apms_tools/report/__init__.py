"""The report: a page that works offline, a PDF, and figures for a journal. All three show the same ``Contents``."""

from apms_tools.report.writing import write_report

__all__ = ["write_report"]
