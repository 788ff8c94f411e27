"""What an instrument and a search engine make of a protein's abundance, given as a mean count."""

import numpy as np

from apms_tools.arrays import Floats

_REPORTING_THRESHOLD = 20


def counts(rng: np.random.Generator, means: Floats, dispersion: float) -> Floats:
    """Negative binomial, with variance mean + dispersion x mean^2; Poisson at a dispersion of 0."""
    rates = means * rng.gamma(1 / dispersion, dispersion, means.shape) if dispersion else means
    return rng.poisson(rates).astype(np.float64)


def intensities(rng: np.random.Generator, means: Floats, response: Floats, dispersion: float) -> Floats:
    """Log-normal, and the likelier to be missed the scarcer the protein is."""
    spread = np.sqrt(0.25**2 + np.log1p(dispersion))
    abundance = means * rng.lognormal(0, spread, means.shape)
    detected = rng.random(means.shape) < -np.expm1(-abundance)
    return np.where(detected, np.round(1e6 * abundance * response), 0.0)


def mascot_scores(rng: np.random.Generator, spectra: Floats) -> dict[str, Floats]:
    """Each spectrum scores the threshold plus an exponential; a protein adds up what is above it."""
    best = -15 * np.log1p(-(rng.random(len(spectra)) ** (1 / spectra)))
    peptide_score = np.round(_REPORTING_THRESHOLD + best, 2)
    return {
        "value": np.round(peptide_score + rng.gamma(spectra - 1, 12)),
        "peptide_score": peptide_score,
        "peptide_probability": np.round(1 / (1 + np.exp((25 - peptide_score) / 4)), 4),
    }
