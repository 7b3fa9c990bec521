"""Times btrfs-space-calculator without its start-up: calculator.py PROFILE SIZE..."""

import json
import runpy
import statistics
import sys
import time
from pathlib import Path

import btrfs


def measure(profile: str, sizes: list[int]) -> dict[str, float]:
    calculator = runpy.run_path(str(Path(sys.executable).with_name("btrfs-space-calculator")))
    data, metadata = (calculator["_str_to_profile_map"][name] for name in (profile, "raid1"))
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        pool = calculator["FakeFileSystem"](sizes, False, metadata, data)
        usage = btrfs.fs_usage.FsUsage(pool, target_profile_metadata=metadata, target_profile_data=data)
        seconds.append(time.perf_counter() - start)
    return {"milliseconds": 1000 * statistics.median(seconds), "bytes": usage.estimated_full_allocatable_virtual_data}


print(json.dumps(measure(sys.argv[1], [int(size) for size in sys.argv[2:]])))
