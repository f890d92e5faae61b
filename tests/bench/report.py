"""Tells and saves each result as it comes, so that a run that is cut short loses nothing."""

import json
import sys
from dataclasses import asdict, dataclass, field
from pathlib import Path

from bench.measure import Measurement
from bench.tables import number


@dataclass
class Report:
    path: Path | None
    options: dict[str, object]
    rows: list[dict[str, object]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def add(self, table: str, workload: str, result: Measurement) -> None:
        times = [f"{name} {number(figures['wall_ms'])} ms" for name, figures in result.figures.items()]
        faults = [f"{workload}, on {name}: {fault}" for name, fault in (result.differences | result.failures).items()]
        print(f"{workload}: {', '.join(times)}", *faults, sep="\n  ", file=sys.stderr, flush=True)
        self.faults += faults
        self.rows.append({"table": table, "workload": workload, **asdict(result)})
        if self.path:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.write_text(json.dumps(self.options | {"rows": self.rows, "faults": self.faults}, indent=1) + "\n")
