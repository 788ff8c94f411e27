"""The report: one HTML page that works offline. The modules gather its data, and ``assets`` shows it."""

from apms_tools.report.page import write_report

__all__ = ["write_report"]
