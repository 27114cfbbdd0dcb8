"""The six example slabs: steel against the two-level layout and the requirement, then the flat slab's run."""

import math
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import mean

from soffit.eurocode.bars import mass_per_metre
from soffit.slab.examples import EXAMPLES as SLABS
from soffit.slab.member import design_moments
from soffit.slab.reinforcement.check.placed_bars import check_bars
from soffit.slab.reinforcement.design import reinforce
from soffit_workbooks import jobs
from soffit_workbooks.analysis import Job
from soffit_workbooks.inputs.stamp import Stamp
from soffit_workbooks.slab.examples import EXAMPLES
from soffit_workbooks.slab.model import model_of


def whole_run():
    """Seconds on the clock and of CPU, and peak MB, from an input file to its calc workbook."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "flat-slab.xlsx"
        path.write_bytes(jobs.template_bytes("slab", EXAMPLES["flat-slab"]()))
        start = time.perf_counter()
        subprocess.run([sys.executable, "-m", "soffit_addin", "run", path], check=True, capture_output=True)
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def surplus(design):
    """Bars at edges, holes and columns; bends; and the straight bars beyond the requirement, bottom and top."""
    check, layout = design.check, design.layout
    zoned = [group for group in layout.groups if group.role in ("mesh", "added")]
    straight, required = {"bottom": 0.0, "top": 0.0}, {"bottom": 0.0, "top": 0.0}
    for group in zoned:
        length = group.count * math.dist(group.start, group.end)
        straight[group.layer.split()[0]] += length * mass_per_metre(group.diameter)
    for layer, plan in check.plans.items():
        required[layer.split()[0]] += plan.required[: len(check.cells[0])].sum()
    in_zones, whole = sum(group.mass for group in zoned), check.required_mass
    shares = [straight[face] / whole - required[face] / sum(required.values()) for face in straight]
    return (layout.mass - in_zones) / whole, (in_zones - sum(straight.values())) / whole, *shares


def compare(name):
    """Every example has the default rules."""
    inputs = EXAMPLES[name]()
    model = model_of(inputs, Job("Slab", Stamp("slab")))
    moments, rules = design_moments(model).details, model.rules
    design = reinforce(moments.slab, moments.field, rules)
    _, layout, least, baseline = design.alternatives
    # The paper drops small top moments, which breaks up its groups and so suits it better.
    dropping = reinforce(moments.slab, moments.field, replace(rules, drop_small_top=True))
    _, dropped, _, dropped_baseline = dropping.alternatives
    passes = design.check.passes and check_bars(design.demand, baseline.zones, baseline.groups).passes
    required = design.check.required_mass
    figures = 1 - layout.mass / baseline.mass, 1 - dropped.mass / dropped_baseline.mass
    figures += layout.mass / required, least.mass / required
    print(
        f"| {name} | {layout.mass:.0f} | {baseline.mass:.0f} | {figures[0]:.0%} | {figures[1]:.0%} | {figures[2]:.2f} "
        f"| {figures[3]:.2f} | {len(layout.zones)} | {len(layout.diameters)} "
        f"| {'yes' if passes and dropping.check.passes else 'NO'} |"
    )
    return (*figures, len(layout.diameters), surplus(design))


def main():
    seconds, cpu, memory = whole_run()
    print(
        "| Slab | Optimised, kg | Two-level, kg | Saving | Saving, small top moments dropped in both "
        "| Placed / required | The same, least steel | Zones | Diameters | Both pass |"
    )
    print("|---" * 10 + "|")
    saving, dropped, ratio, least, diameters, parts = zip(*map(compare, SLABS), strict=True)
    print(
        "\n| Surplus / required | Edge bars and trimmers | Bent ends | Straight bars, bottom | Straight bars, top |"
    )
    print("|---" * 5 + "|")
    for name, own in (*zip(SLABS, parts, strict=True), ("mean", map(mean, zip(*parts, strict=True)))):
        print(f"| {name} | " + " | ".join(f"{part:.2f}" for part in own) + " |")
    print("\n| Measure | Target | Reached |\n|---|---|---|")
    print(f"| Mean saving on two-level, every top moment reinforced | at least 20% | {mean(saving):.0%} |")
    print(f"| The same, small top moments dropped as in the paper | at least 20% | {mean(dropped):.0%} |")
    print(f"| Diameters | at most 3 | {max(diameters)} |")
    print(f"| Mean placed / required | 1.3 | {mean(ratio):.2f} ({mean(least):.2f} for least steel) |")
    print(f"| Flat slab, input to workbook | about 30 s | {seconds:.1f} s ({cpu:.1f} s of CPU) |")
    print(f"| Flat slab, peak memory | 1 GB | {memory:.0f} MB |")


if __name__ == "__main__":
    main()
