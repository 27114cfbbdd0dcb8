"""The von Mises stress in a shell that is not of concrete."""

from soffit.checks import Check, CheckKind, Criterion
from soffit.shell.design import FACES, Survey, face_stresses, von_mises
from soffit.shell.model import Forces, LoadedShell
from soffit.tracing import given, solved, step

STRESS = CheckKind("stress", "Stress")
STRESS_SYMBOLS = ("σ_xx", "σ_yy", "τ_xy")


def check_stress(shell: LoadedShell, limit: float | None, around: Survey) -> list[Check]:
    """Each face is checked at its worst place round the load."""
    checks = []
    for face, side in FACES:
        place, found = around.worst(
            von_mises(*face_stresses(around.forces, shell.thickness, side)), around.forces
        )
        forces = Forces(
            *(
                solved("Moment", f"m_{name[1:]}", value, "kNm/m")
                if name[0] == "m"
                else solved("Membrane force", f"n_{name[1:]}", value, "kN/m")
                for name, value in found._asdict().items()
            )
        )
        stresses = zip(STRESS_SYMBOLS, face_stresses(forces, shell.traced().thickness, side), strict=True)
        stress = von_mises(*(step("Stress at the face", symbol, value, "MPa") for symbol, value in stresses))
        stress = step("von Mises stress", "σ_v", stress, "MPa", digits=1)
        checks.append(
            STRESS.check(
                Criterion(stress, given("stress_limit", limit, "f_d"), "MPa"),
                face,
                reason="no design strength is given" if limit is None else "",
                advice="Thicken the shell, or spread the load more widely",
                face=face.capitalize(),
                **place.described(),
            )
        )
    return checks
