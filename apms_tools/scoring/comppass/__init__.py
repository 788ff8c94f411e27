"""CompPASS (Sowa et al. 2009) and MiST (Jaeger et al. 2011): the other baits are the background."""

from apms_tools.scoring.comppass.scores import score

__all__ = ["score"]
