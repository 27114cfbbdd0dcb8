"""The plausible range of each input of a deck, under its name in the template."""

from soffit.deck.design.model import SERVICE_COMBINATIONS, DeckModel
from soffit.errors import Problems

LIMITS: dict[str, tuple[float, float, str]] = {
    **dict.fromkeys(("cover_top", "cover_bottom"), (10, 150, "mm")),
    **dict.fromkeys(("bar_top", "bar_bottom", "bar_along", "diameter"), (6, 40, "mm")),
    "spacing": (40, 600, "mm"),
    **dict.fromkeys(("averaging_moment", "averaging_shear"), (0, 10, "m")),
    "concrete_weight": (10, 40, "kN/m³"),
    "surfacing": (0, 2, "m"),
    "surfacing_weight": (5, 40, "kN/m³"),
    "verge_load": (0, 100, "kN/m²"),
    "parapet_load": (0, 100, "kN/m"),
    **dict.fromkeys(("footway_load", "crowd_load"), (0, 20, "kN/m²")),
    **dict.fromkeys(("alpha_tandem_1", "alpha_tandem_2", "alpha_tandem_3"), (0, 3, "")),
    **dict.fromkeys(("alpha_lane_1", "alpha_lane_2", "alpha_lane_3", "alpha_remaining"), (0, 5, "")),
    "beta_axle": (0.1, 3, ""),
    **dict.fromkeys(("gamma_g_sup", "gamma_q", "surfacing_sup"), (1, 2, "")),
    "gamma_g_inf": (0.5, 1.35, ""),
    **dict.fromkeys(("surfacing_inf", "psi_0", "psi_1_axles", "psi_1_distributed", "psi_2"), (0, 1, "")),
    "load": (0.1, 5000, "kN"),
    "track": (0, 20, "m"),
    "wheel_width": (0.05, 3, "m"),
    "wheel_length": (0.05, 5, "m"),
}


def refuse_implausible(model: DeckModel) -> None:
    loading, steel = model.loading, model.reinforcing
    values = {**vars(loading), **vars(model.factors), **vars(steel), "beta_axle": loading.model_2}
    values["averaging_moment"], values["averaging_shear"] = model.averaging
    if lm1 := loading.model_1:
        values["alpha_remaining"] = lm1.alpha_remaining
        for part, factors in (("tandem", lm1.alpha_tandems), ("lane", lm1.alpha_lanes)):
            values |= {f"alpha_{part}_{n}": factor for n, factor in enumerate(factors, 1)}
    tables = {"bars": steel.given, "vehicle": loading.vehicle.axles if loading.vehicle else ()}
    cells = [(table, row, vars(one)) for table, rows in tables.items() for row, one in enumerate(rows)]
    with Problems() as problems:
        for table, row, entries in [("", None, values), *cells]:
            for name, (low, high, unit) in LIMITS.items():
                if entries.get(name) is not None and not low <= entries[name] <= high:
                    message = f"expected {low:g} to {high:g} {unit}".rstrip() + f", found {entries[name]:g}"
                    problems.add(table or name, message, row=row, column=name if table else None)
        known = steel.crack_combination in SERVICE_COMBINATIONS
        problems.require(known, "crack_combination", f"expected one of {', '.join(SERVICE_COMBINATIONS)}")
        model.materials.check()
