"""MSpresso (Ramakrishnan et al. 2009): protein identifications rescored with mRNA abundance."""

from apms_tools.identifications.proteins import Proteins
from apms_tools.mspresso.model import Model
from apms_tools.mspresso.rescoring import rescore

__all__ = ["Model", "Proteins", "rescore"]
