//! What the page can ask beyond a solution.

use diskfit_core::{Result, questions, work::Work};
use serde::Serialize;

use crate::{
    Code,
    assessment::above,
    cluster::Cluster,
    instance::Instance,
    plan::{needed_moves, search_tiers},
    route::{End, route},
    search::{default_work, placement::Placement},
    solution::Solution,
    solver,
};

/// The solution, once there is one.
pub(crate) type Memo = Option<Solution>;

questions! {
    |instance: &Instance, memo: &mut Memo, _clock|
    /// The peak against the moves allowed. It has no points without a layout.
    Curve {} -> Curve = curve(instance, memo)?;
}

/// What each number of moves can reach.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub struct Curve {
    /// By rising moves and falling peak.
    pub(crate) points: Vec<Point>,
    /// The first point that has most of the gain, unless that is the last.
    pub(crate) bargain: Option<Bargain>,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Point {
    pub moves: usize,
    pub moved_bytes: u64,
    /// How far the peak is above the mean, as a share of the mean.
    pub excess: f64,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Bargain {
    pub point: Point,
    /// Its share of the fall from the first point to the last.
    pub gain: f64,
}

/// The solution itself, if its moves lead to it.
fn own_point(instance: &Instance, solution: &Solution) -> Option<Point> {
    let is_blocked = solution.findings.iter().any(|finding| finding.has_code(Code::MovesBlocked));
    let in_use = instance.nodes().into_iter().zip(&solution.disks).filter(|(disk, _)| disk.is_open());
    let excess = in_use.map(|(_, disk)| above(disk.after.of_fair_share, 1.0)).fold(0.0, f64::max);
    let point = Point { moves: solution.new_copies, moved_bytes: solution.moved_bytes, excess };
    (solution.possible && !is_blocked).then_some(point)
}

/// Where at most `limit` moves can lead. `known` has each tier's placement under a lower limit, and is kept up to date.
fn reach<'a>(
    cluster: &'a Cluster,
    limit: Option<usize>,
    known: &mut [Option<Placement<'a>>],
    allowance: u64,
) -> Option<Point> {
    let searches = search_tiers(cluster, limit, &mut Work::new(allowance), &mut |tier, search, work| {
        if let Some(known) = known[tier].take().filter(|known| search.limit.is_none_or(|it| known.moves <= it)) {
            search.offer(known);
        }
        search.run(work, u64::MAX, &mut |_, _| {});
    });
    let mut point = Point { moves: 0, moved_bytes: 0, excess: 0.0 };
    for (search, known) in searches.into_iter().zip(known) {
        let target = search.best.as_ref()?;
        let end = route(&search, target, u64::MAX, &mut Work::new(allowance / cluster.tiers.len() as u64)).end;
        let reached = match &end {
            End::Target => target,
            End::Short(reached) => reached,
            End::Stuck => return None,
        };
        point.moves += reached.moves;
        point.moved_bytes += reached.moved_size();
        point.excess = point.excess.max(above(reached.peak().value(), search.problem.mean()));
        *known = search.best;
    }
    Some(point)
}

pub(crate) fn curve(instance: &Instance, memo: &mut Memo) -> Result<Curve> {
    /// The share of the gain that counts as most of it.
    const MOST: f64 = 0.8;
    /// About how many limits are tried.
    const POINTS: usize = 16;
    let solution = match memo {
        Some(solution) => solution,
        None => memo.insert(solver::run(instance, &mut |_| {})?),
    };
    let cluster = Cluster::new(instance);
    if instance.layout.is_empty() || cluster.tiers.iter().all(|tier| tier.demand == 0) {
        return Ok(Curve::default());
    }
    let allowance = default_work(cluster.copies) * instance.effort / POINTS as u64;
    let mut known = vec![None; cluster.tiers.len()];
    let mut points = Vec::from_iter(own_point(instance, solution));
    if instance.max_moves.is_some() || points.is_empty() {
        points.extend(reach(&cluster, None, &mut known.clone(), allowance));
    }
    let Some(most) = points.iter().map(|point| point.moves).max() else { return Ok(Curve::default()) };
    let fewest: usize = cluster.tiers.iter().map(needed_moves).sum();
    let mut last = None;
    for step in 0..POINTS {
        // The gain comes early, so the limits lie closer together there.
        let limit = fewest + (most.saturating_sub(fewest) * step * step / (POINTS * POINTS)).max(step);
        if limit < most && last.replace(limit) != Some(limit) {
            points.extend(reach(&cluster, Some(limit), &mut known, allowance));
        }
    }
    diskfit_core::sort::by_key(&mut points, |point| (point.moves, point.excess.to_bits()));
    let mut lowest = f64::INFINITY;
    points.retain(|point| {
        point.excess < lowest && {
            lowest = point.excess;
            true
        }
    });

    let gain = |point: &Point| (points[0].excess - point.excess) / (points[0].excess - lowest);
    let bargain = points[..points.len() - 1]
        .iter()
        .find(|point| gain(point) >= MOST)
        .map(|&point| Bargain { point, gain: gain(&point) });
    Ok(Curve { points, bargain })
}
