//! A pool that is simply full of data, and the ways out.

use diskfit_core::{Finding, limits, size::GIB};

use crate::{Instance, Solution, code::Code, ideal, pool::Pool};

/// A pool is full once less than this share of it is left.
const NEARLY_NOTHING: f64 = 0.02;

/// The room that metadata keeps after any balance: about one chunk.
const WORKING_METADATA: u64 = GIB;

pub(crate) fn is_full(free: u64, stored: u64) -> bool {
    (free as f64) < NEARLY_NOTHING * (free + stored) as f64
}

/// `disk` is a sentence on what another disk would give, or nothing.
pub(crate) fn warning(disk: &str) -> Finding {
    let message = format!(
        "The pool is full of data, so a balance cannot help. Delete old snapshots first: a deleted file frees nothing \
         while a snapshot holds it. Then delete files, or add a disk.{disk}"
    );
    Finding::warning(Code::Full, message)
}

/// The warning, if not even a balance would make room.
pub(crate) fn finding(instance: &Instance, pool: &Pool, solution: &Solution) -> Option<Finding> {
    // Chunks that are only taken as full may hold room, and so may metadata chunks that a balance would give back.
    let is_known = solution.in_use && instance.stored.is_some() && solution.candidates.len() < 2;
    let idle = pool.metadata_unused.saturating_sub(pool.reserve + WORKING_METADATA);
    let free = solution.balanced_free_bytes.max(solution.free_bytes) + pool.metadata.raw_for(idle, pool.present());
    let is_whole = pool.disks.iter().all(|disk| !disk.missing) && solution.devices_needed.is_none();
    (is_known && is_whole && is_full(free, solution.stored_bytes)).then(|| warning(&worth_buying(instance, pool)))
}

/// What a disk like the pool's largest would add, and the size beyond which a new disk is stranded.
fn worth_buying(instance: &Instance, pool: &Pool) -> String {
    let size = |bytes| instance.units().show(bytes);
    let sizes: Vec<u64> = pool.disks.iter().map(|disk| disk.size).collect();
    let (largest, all) = (sizes.iter().copied().max().unwrap_or(0), sizes.iter().sum::<u64>());
    let with = |new: u64| ideal::capacity(pool.data, [&sizes[..], &[new]].concat());
    if pool.data.fewest_devices() == 1 {
        return format!(" Under {}, a disk of any size is used in full.", pool.data.profile.name());
    }
    // No profile can use more of one disk than all the others hold.
    let useful = all - with(all).1[sizes.len()];
    let gain = |new: u64| size(with(new).0.saturating_sub(with(0).0));
    let typical = largest.min(useful);
    let limit = match useful > typical + limits::DEVICES {
        true => format!("The largest worth buying is {}, which adds {}", size(useful), gain(useful)),
        false => "A larger one adds no more".into(),
    };
    format!(" After a balance, a new disk of {} adds {}. {limit}.", size(typical), gain(typical))
}
