"""Decontaminator (Lavallee-Adam et al. 2011), and the three simpler scores that its authors compare it with."""

from apms_tools.scoring.decontaminator.model import Model, build_model
from apms_tools.scoring.decontaminator.study_scores import posteriors, score

__all__ = ["Model", "build_model", "posteriors", "score"]
