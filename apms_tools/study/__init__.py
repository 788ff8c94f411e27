"""The study: what every reader yields and every method takes."""

from apms_tools.study.study import Contrast, Study

__all__ = ["Contrast", "Study"]
