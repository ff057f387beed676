"""Short Spanish names for the quantities of results.csv."""

from markupsafe import Markup

from reporter.document.symbols import rich

# With "@" where the age goes, for those that have a symbol.
_SYMBOLS = {
    "nMx": "$_nm_{@}$",
    "nqx": "$_nq_{@}$",
    "lx": "$l_{@}$",
    "ndx": "$_nd_{@}$",
    "nLx": "$_nL_{@}$",
    "nLx_chain": "$_5L_{@}$ encadenada",
    "Tx": "$T_{@}$",
    "ex": "$e_{@}$",
    "Sx": "$_5P_{@}$",
    "xq0": "$q(@)$",
    "survival": "$l(@)$",
    "smoothed_survival": "$l(@)$ suavizada",
    "fitted_survival": "$l(@)$ ajustada",
    "conditional_survival": "$l(@)/l(b)$",
    "logit": "$Y(@)$",
    "slope": "$β(@)$",
    "weight": "$W(@)$",
}
_NAMES = {
    "alpha": "$α$",
    "beta": "$β$",
    "alpha_free": "$α$ del ajuste libre",
    "beta_free": "$β$ del ajuste libre",
    "base_survival": "$l(b)$",
    "birth_survival_ratio": "supervivencia de los nacimientos",
    "e0_infant_corrected": "$e_0$ con la regla infantil",
    "completeness": "cobertura del registro",
    "ggb_completeness": "cobertura según el balance general",
    "ggb_coverage_ratio": "$k_1/k_2$",
    "ggbseg_completeness": "cobertura según el método combinado",
    "seg_completeness": "cobertura según las generaciones extintas",
    "under_five_mortality": "$_5q_0$",
    "q_15_60": "$_{45}q_{15}$",
    "f_statistic": "estadístico $F$",
    "infant_mortality": "mortalidad infantil",
    "infant_separation": "factor $f_0$",
    "intersection": "punto de cruce",
    "level": "nivel",
    "log_odds_ratio_1": "$R_1$",
    "log_odds_ratio_2": "$R_2$",
    "mean_age": "edad media",
    "mean_difference_1": "$D_1$",
    "mean_difference_2": "$D_2$",
    "mean_level": "nivel medio",
    "mean_parity": "paridez media",
    "mean_surviving": "hijos vivos por mujer",
    "model_e0": "$e_0$ del modelo",
    "multiplier": "multiplicador",
    "nqx_difference_percent": "diferencia porcentual de $_nq_x$",
    "observed_ratio_5": "relación quinquenal",
    "p2_p3": "$P_2/P_3$",
    "partial_e_5_75": "$_{70}e_5$",
    "projected_above": "población proyectada",
    "proportion_dead": "proporción de fallecidos",
    "q_5_15": "$_{10}q_5$",
    "q_5_35": "$_{30}q_5$",
    "q_35_75": "$_{40}q_{35}$",
    "q_45_65": "$_{20}q_{45}$",
    "r": "correlación",
    "standard_error": "error estándar",
    "standard_error_sum": "suma de errores",
    **{f"weight_{number}": f"peso del patrón {number}" for number in range(1, 5)},
}


def quantity_name(quantity: str, age: int | None) -> Markup:
    """Name a figure. A quantity with no Spanish name goes by its key."""
    if age is not None and quantity in _SYMBOLS:
        return rich(_SYMBOLS[quantity].replace("@", str(age)))
    name = rich(_NAMES[quantity]) if quantity in _NAMES else Markup.escape(quantity)
    return name if age is None else name + f", edad {age}"
