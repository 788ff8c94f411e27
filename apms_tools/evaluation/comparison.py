"""Several rankings on the same pairs: against what is known, the Gene Ontology, and each other."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from apms_tools.annotation.ontology import ASPECTS, Annotations, median_interval
from apms_tools.annotation.overlap import overlap_p_value
from apms_tools.arrays import Bools, Floats, average_ranks, ratio
from apms_tools.errors import IncompatibleDataError
from apms_tools.evaluation.findings import Finding
from apms_tools.evaluation.recovery import (
    PAIR,
    average_precision,
    is_known,
    recovery_curve,
    with_scores,
)
from apms_tools.messages import counted, listed, log

_MOST_POINTS = 500
_NOTCH = 1.96
_WORDING = {"known": "are known", "truth": "are true", "shared_term": "share a specific GO term"}
_CURVE_COLUMNS = ["method", "check", "score", "list_size", "overlap", "precision", "recall", "p_value"]
_AGREEMENT_COLUMNS = ["method_a", "method_b", "pairs", "spearman", "calls_a", "calls_b", "shared", "jaccard", "p_value"]


@dataclass(frozen=True, eq=False)
class Comparison:
    """Everything is in the order of the same pairs."""

    rankings: Mapping[str, pd.DataFrame]
    """``score``, and ``significant`` if the method makes calls."""
    evidence: Mapping[str, Bools]
    similarities: Mapping[str, Floats]

    def findings(self) -> Iterator[Finding]:
        for method, ranking in self.rankings.items():
            yield _list_finding(method, ranking)
            for check, supported in self.evidence.items():
                yield _recovery_finding(method, ranking, check, supported)
            for aspect, values in self.similarities.items():
                if "significant" in ranking and not np.isnan(values[ranking["significant"]]).all():
                    yield _similarity_finding(method, ranking["significant"].to_numpy(), aspect, values)

    def curves(self) -> pd.DataFrame:
        """Overlap against list size. Long curves are thinned, most at their far end."""
        curves = []
        for method, ranking in self.rankings.items():
            for check, supported in self.evidence.items():
                curve = recovery_curve(ranking["score"], supported).rename(columns={"known": "overlap"})
                if len(curve) > _MOST_POINTS:
                    sizes = np.geomspace(1, len(ranking), _MOST_POINTS).round()
                    curve = curve.iloc[np.unique(np.searchsorted(curve["list_size"], sizes))]
                overlap, size, total = curve["overlap"].to_numpy(), curve["list_size"].to_numpy(), int(supported.sum())
                rates = {"precision": overlap / size, "recall": ratio(overlap, total)}
                p_value = overlap_p_value(overlap, len(ranking), size, total)
                curves.append(curve.assign(method=method, check=check, **rates, p_value=p_value)[_CURVE_COLUMNS])
        return pd.concat(curves, ignore_index=True) if curves else pd.DataFrame(columns=_CURVE_COLUMNS)

    def agreement(self) -> pd.DataFrame:
        """For every two methods: the rank correlation over the ``pairs`` that both score, and their calls' overlap."""
        rows = []
        for (name_a, a), (name_b, b) in combinations(self.rankings.items(), 2):
            both = a["score"].notna() & b["score"].notna()
            spearman = _spearman(a["score"][both].to_numpy(), b["score"][both].to_numpy())
            row = [name_a, name_b, both.sum(), spearman]
            sentence = f"{name_a} and {name_b} rank {counted(both.sum(), 'pair')} with a correlation of {spearman:.2f}"
            if "significant" in a and "significant" in b:
                first, second = a["significant"], b["significant"]
                shared, either = int((first & second).sum()), int((first | second).sum())
                p_value = float(overlap_p_value(shared, len(a), first.sum(), second.sum()))
                row += [first.sum(), second.sum(), shared, shared / either if either else np.nan, p_value]
                sentence += f", and share {shared:,} of the {counted(either, 'call')} that either makes"
            log.info(f"{sentence}.")
            rows.append(dict(zip(_AGREEMENT_COLUMNS, row, strict=False)))
        return pd.DataFrame(rows, columns=_AGREEMENT_COLUMNS)


def compare(
    pairs: pd.DataFrame,
    tables: Mapping[str, pd.DataFrame],
    *,
    known: pd.DataFrame | None = None,
    truth: pd.DataFrame | None = None,
    annotations: Annotations | None = None,
    specificity: float = 0.1,
) -> Comparison:
    """Judge the tables on these pairs (see ``study_pairs``), the baits' own aside. A pair not scored ranks last."""
    counts = ~pairs["is_bait_protein"].to_numpy()
    if not counts.any():
        raise IncompatibleDataError("There is no pair to judge besides the baits' own proteins. Check the inputs.")
    evidence, similarities = {}, {}
    if known is not None:
        evidence["known"] = is_known(pairs, known)[counts]
        if not evidence["known"].any():
            log.warning(
                f"None of the pairs is known. The baits go by {listed(pairs['bait_protein'].unique(), most=3)}: give "
                "their genes in the design's 'bait_protein', and the preys' genes with -preys."
            )
    if truth is not None:
        evidence["truth"] = _is_true(pairs[counts], truth)
    if annotations is not None:
        evidence["shared_term"] = annotations.share_specific_term(pairs, specificity)[counts]
        similarities = {aspect: annotations.resnik(pairs, aspect)[counts] for aspect in ASPECTS}
        if all(np.isnan(values).all() for values in similarities.values()):
            log.warning(
                "No pair has GO annotations on both sides. Check the organism, and the baits' and preys' genes."
            )
    for method, scores in tables.items():
        _check_belongs(method, scores, pairs)
    rankings = {method: with_scores(pairs.loc[counts, PAIR], scores) for method, scores in tables.items()}
    return Comparison(rankings, evidence, similarities)


def _check_belongs(method: str, scores: pd.DataFrame, pairs: pd.DataFrame) -> None:
    detected = scores[scores["mean_bait"] != 0] if "mean_bait" in scores else scores
    foreign = detected[~pd.MultiIndex.from_frame(detected[PAIR]).isin(pd.MultiIndex.from_frame(pairs[PAIR]))]
    examples = listed(foreign["bait"].head(3) + " - " + foreign["prey"].head(3))
    if len(foreign) == len(detected) > 0:
        raise IncompatibleDataError(
            f"The study has none of the pairs of {method}, such as {examples}. Give the study that was scored."
        )
    if len(foreign):
        log.warning(f"Left out {counted(len(foreign), 'pair')} of {method} that the study lacks, such as {examples}.")


def _is_true(pairs: pd.DataFrame, truth: pd.DataFrame) -> Bools:
    interactor = pairs[PAIR].merge(truth, on=PAIR, how="left")["interactor"]
    if interactor.isna().all():
        raise IncompatibleDataError("The truth lists none of the scored pairs. Give the -out_truth of this study.")
    if unlisted := int(interactor.isna().sum()):
        log.warning(f"The truth does not list {counted(unlisted, 'pair')}, which count as false.")
    return interactor.eq(True).to_numpy()


def _list_finding(method: str, ranking: pd.DataFrame) -> Finding:
    numbers = {"pairs": len(ranking), "scored": int(ranking["score"].notna().sum())}
    sentence = f"{method} scores {numbers['scored']:,} of {counted(len(ranking), 'pair')}, and "
    if "significant" not in ranking:
        return Finding(method, "list", numbers, sentence + "has no error rates to make calls with.")
    calls = int(ranking["significant"].sum())
    return Finding(method, "list", numbers | {"calls": calls}, sentence + f"calls {calls:,}.")


def _recovery_finding(method: str, ranking: pd.DataFrame, check: str, supported: Bools) -> Finding:
    total, wording = int(supported.sum()), _WORDING[check]
    precision = average_precision(ranking["score"], supported)
    numbers = {"pairs": total, "chance": total / len(ranking), "average_precision": precision}
    sentence = f"{method}: {total:,} of the pairs {wording}"
    if total:
        sentence += f", and rank with an average precision of {precision:.3f} (by chance {numbers['chance']:.3f})"
    if "significant" in ranking and total:
        calls, overlap = int(ranking["significant"].sum()), int(supported[ranking["significant"]].sum())
        p_value = float(overlap_p_value(overlap, len(ranking), calls, total))
        rates = {"precision": overlap / calls if calls else np.nan, "recall": overlap / total}
        numbers |= {"overlap": overlap, **rates, "p_value": p_value}
        detail = f"p = {p_value:.2g}" if p_value > 1e-300 else "p < 1e-300"
        if check == "truth":
            numbers["realised_fdr"] = (calls - overlap) / max(calls, 1)
            detail = f"a realised FDR of {numbers['realised_fdr']:.1%}"
        if calls:
            sentence += f". Of its {counted(calls, 'call')}, {overlap:,} {wording} ({detail})"
    return Finding(method, check, numbers, f"{sentence}.")


def _similarity_finding(method: str, called: Bools, aspect: str, values: Floats) -> Finding:
    of_calls, of_all = values[called & ~np.isnan(values)], values[~np.isnan(values)]
    lower, upper = map(float, median_interval(of_calls, _NOTCH))
    median, chance = float(np.median(of_calls)), float(np.median(of_all))
    numbers = {"annotated_calls": len(of_calls), "median": median, "lower": lower, "upper": upper, "chance": chance}
    sentence = (
        f"{method}: in {aspect}, the median Resnik similarity of {counted(len(of_calls), 'annotated call')} is "
        f"{median:.2f} ({lower:.2f} to {upper:.2f}), and that of all pairs {chance:.2f}."
    )
    return Finding(method, f"resnik_{aspect}", numbers, sentence)


def _spearman(a: Floats, b: Floats) -> float:
    if len(a) < 2 or np.ptp(a) == 0 or np.ptp(b) == 0:
        return np.nan
    return float(np.corrcoef(average_ranks(a), average_ranks(b))[0, 1])
