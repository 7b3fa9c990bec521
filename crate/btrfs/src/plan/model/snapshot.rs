//! The layout that an instance describes.

use std::collections::HashMap;

use diskfit_core::{
    limits,
    size::{GIB, MIB},
    sort,
};

use super::{
    growth::{self, Growth},
    layer::{Kind, Layer, draw, share},
    layout::{Layout, Member, Role, State, WORK, full_chunk},
    relocation,
};
use crate::{
    DataChunks, Instance, Profile,
    allocator::{Budget, Rules, Run, allocate},
    chunk_run::ChunkRun,
    condition::Content,
    fill::SYSTEM_CHUNKS,
    health, ideal,
    pool::Pool,
    profile::Shape,
};

/// A pool's chunks of one kind and profile.
#[derive(Clone, Copy)]
struct Group {
    shape: Shape,
    /// Their logical size, if the instance gives it.
    size: Option<u64>,
    unused: u64,
}

impl Layout {
    /// `starved` says that metadata is full.
    pub(crate) fn new(instance: &Instance, pool: &Pool, starved: bool) -> Self {
        Self::after_history(instance, pool, starved, None, None)
    }

    /// The other layouts that the figures allow, if the pool's striped chunks were written as it gained disks.
    pub(super) fn histories(&self, instance: &Instance, pool: &Pool) -> Vec<Self> {
        let is_open = |layer: &Layer| {
            layer.chunks > 0
                && layer.address.is_none()
                && (!layer.shape.has_fixed_width() || instance.data_chunks.len() > 1)
        };
        let outline =
            |layout: &Self| -> Vec<_> { layout.layers.iter().map(|layer| (layer.width, layer.raw.clone())).collect() };
        let mut found = vec![self.clone()];
        // The pool began with enough disks for its metadata.
        let most_late = self.disks.len().saturating_sub(self.metadata.fewest_devices() as usize);
        let is_possible = |growth: &Growth| growth.late_disks <= most_late && self.layers_of(Kind::Data).any(is_open);
        for growth in Growth::ALL.into_iter().filter(is_possible) {
            let other = Self {
                work: self.work.clone(),
                ..Self::after_history(instance, pool, self.starved, Some(growth), None)
            };
            if found.iter().all(|known| outline(known) != outline(&other)) {
                found.push(other);
            }
        }
        found.split_off(1)
    }

    /// Where the figures leave the chunks' places open, `growth` or a random draw from `seed` decides them. With
    /// neither, they are the likeliest.
    pub(super) fn after_history(
        instance: &Instance,
        pool: &Pool,
        starved: bool,
        growth: Option<Growth>,
        seed: Option<u64>,
    ) -> Self {
        let shape = |profile| Shape::new(profile, instance.custom, instance.before_5_15);
        let (mut data, metadata) = (data_groups(instance, pool), metadata_groups(instance, pool));
        let written = |groups: &[Group]| {
            let is_held = |profile| groups.iter().any(|group| group.shape.profile == profile);
            Profile::preferred(is_held).map_or(groups[0].shape, shape)
        };
        let groups = health::groups(instance);
        let has_leftovers = |is_data| groups.iter().any(|g| g.is_empty && (g.content == Content::Data) == is_data);
        let mut system = groups.iter().filter(|group| group.content == Content::System && !group.is_empty);
        let mut layout = Self {
            disks: members(instance, pool),
            layers: Vec::new(),
            data: written(&data),
            metadata: written(&metadata),
            mixed: pool.mixed,
            before_5_15: instance.before_5_15,
            reserve: pool.reserve,
            starved,
            leftovers: [true, false].map(has_leftovers),
            system: system.next().filter(|_| system.next().is_none()).map(|group| group.profile),
            scenario: None,
            batches: relocation::batches_for(pool.disks.len()),
            margin: 0,
            moved: 0,
            most_work: WORK,
            work: Default::default(),
        };
        if instance.is_in_use() {
            layout.estimate_unknown_disks(pool);
        }

        let listed = layout.listed_layers(instance);
        let mut layers = listed.unwrap_or_else(|| layout.likely_layers(instance, Kind::Data, &data, growth, seed));
        if instance.data_chunks.is_empty() && instance.stored.is_some() {
            // Only the chunks' raw bytes and the data in them are known, so the rest of them is room.
            data[0].unused = layers.iter().map(Layer::size).sum::<u64>().saturating_sub(pool.stored);
        }
        fill_layers(&mut layers, &data, pool.stored);
        layers.extend(data.iter().map(|group| Layer::marker(Kind::Data, group.shape)));
        if !pool.mixed {
            let mut own = layout.likely_layers(instance, Kind::Metadata, &metadata, None, seed);
            let size: u64 = own.iter().map(Layer::size).sum();
            fill_layers(&mut own, &metadata, size.saturating_sub(pool.metadata_unused + SYSTEM_CHUNKS).max(MIB));
            layers
                .extend(own.into_iter().chain(metadata.iter().map(|group| Layer::marker(Kind::Metadata, group.shape))));
        }
        Self { layers, ..layout }
    }

    /// A missing disk of which nothing is known holds what the others lack for whole chunks.
    fn estimate_unknown_disks(&mut self, pool: &Pool) {
        let unknown: Vec<usize> = (0..self.disks.len()).filter(|&disk| pool.disks[disk].is_unknown()).collect();
        let (count, most) = (unknown.len().max(1) as u64, limits::TOTAL / self.disks.len() as u64);
        for (kind, size) in [(Kind::Data, pool.stored + pool.data_unused), (Kind::Metadata, 0)] {
            let (shape, raw) = (self.wanted(kind), self.raw(kind));
            let fullest = raw.iter().copied().max().unwrap_or(0);
            let lacking = (size.max(fullest) * shape.fewest_devices()).saturating_sub(raw.iter().sum()) / count;
            let each = if shape.has_fixed_width() { lacking } else { fullest };
            unknown.iter().for_each(|&disk| *self.disks[disk].raw_mut(kind) = each.min(most));
        }
        unknown.into_iter().for_each(|disk| self.disks[disk].size = self.disks[disk].used() + MIB);
    }

    fn raw(&self, kind: Kind) -> Vec<u64> {
        self.disks.iter().map(|disk| if kind == Kind::Data { disk.data } else { disk.metadata }).collect()
    }

    /// The data chunks of a listing, unless it is not about these disks as they are now.
    fn listed_layers(&self, instance: &Instance) -> Option<Vec<Layer>> {
        let index: HashMap<u64, usize> = self.disks.iter().enumerate().map(|(at, disk)| (disk.devid, at)).collect();
        let mut listed = vec![0u64; self.disks.len()];
        let layer = |run: &ChunkRun| {
            let (shape, width) = (self.shape_of(run.profile), run.devids.len() as u64);
            let size = run.length.bytes().checked_mul(run.count.into()).filter(|&size| size <= limits::TOTAL)?;
            let is_sound = size > 0 && shape.width(width) == Some(width) && run.devids.is_sorted_by(|a, b| a < b);
            let each = is_sound.then(|| size / shape.data_stripes(width) * shape.per_device)?;
            let raw: Vec<_> = run.devids.iter().map(|devid| Some((*index.get(devid)?, each))).collect::<Option<_>>()?;
            raw.iter().for_each(|&(disk, bytes)| listed[disk] = listed[disk].saturating_add(bytes));
            let stored = share(size, run.usage.min(100).into(), 100);
            let (chunks, address) = (run.count.into(), Some(run.start.bytes()));
            Some(Layer {
                chunks,
                raw,
                stored,
                unused: size - stored,
                address,
                ..Layer::empty(Kind::Data, shape, width)
            })
        };
        let layers: Vec<Layer> = instance.chunks.iter().map(layer).collect::<Option<_>>()?;
        // Both outputs may be rounded, and a disk's metadata may be counted with its data. So they may differ by 2% and
        // half a chunk.
        let agrees = |(disk, listed): (&Member, u64)| disk.data.abs_diff(listed) <= disk.data / 50 + GIB / 2;
        (!layers.is_empty() && self.disks.iter().zip(listed).all(agrees)).then_some(layers)
    }

    /// Shares each disk's raw bytes out among the groups. The largest group gets what the others leave.
    fn likely_layers(
        &self,
        instance: &Instance,
        kind: Kind,
        groups: &[Group],
        growth: Option<Growth>,
        seed: Option<u64>,
    ) -> Vec<Layer> {
        let mut raw = self.raw(kind);
        let even_share = raw.iter().sum::<u64>() / groups.len() as u64;
        let size = |group: &Group| group.size.unwrap_or(group.shape.data_in(even_share, group.shape.fewest_devices()));
        let mut groups = groups.to_vec();
        sort::by_key(&mut groups, size);

        let mut layers = Vec::new();
        for (at, group) in groups.iter().enumerate() {
            let mut own = raw.clone();
            if at + 1 < groups.len() {
                let may_hold = |held: &[Profile]| held.is_empty() || held.contains(&group.shape.profile);
                let offers = raw.iter().zip(&instance.devices);
                let mut offers: Vec<u64> =
                    offers.map(|(&raw, d)| if may_hold(&d.profiles) { raw } else { 0 }).collect();
                // Small stripes, so that the group's share is not rounded up to whole chunks.
                let finely = Rules { shape: group.shape, wanted: 16 * MIB, cap: u64::MAX / 2 };
                let holds_later =
                    |held: &[Profile]| groups[at + 1..].iter().any(|later| held.contains(&later.shape.profile));
                let is_exclusive = |held: &[Profile]| held.contains(&group.shape.profile) && !holds_later(held);
                let exclusive: Vec<bool> =
                    instance.devices.iter().map(|device| is_exclusive(&device.profiles)).collect();
                // A conversion that has begun puts its chunks on the disk with the most room.
                let rooms = self.rooms();
                let roomiest = (0..raw.len()).filter(|&disk| offers[disk] > 0).max_by_key(|&disk| rooms[disk]);
                if let Some(seed) = seed {
                    offers = drawn_offers(group.shape, size(group), &offers, &exclusive, seed);
                } else if let Some(disk) = roomiest.filter(|_| growth.is_some()) {
                    let lead = offers.iter().max().unwrap_or(&0) + offers[disk].min(size(group));
                    offers[disk] = lead;
                }
                own.fill(0);
                allocate(&mut offers, finely, Budget::bytes(size(group)), &mut |_: Run, taken: &[u64]| {
                    own.iter_mut().zip(taken).for_each(|(own, taken)| *own += taken);
                });
                own.iter_mut().zip(&raw).for_each(|(own, &raw)| *own = raw.min(*own));
                take_whole_disks(&mut own, &raw, &exclusive);
                raw.iter_mut().zip(&own).for_each(|(raw, own)| *raw -= own);
            }
            layers.extend(self.layers_by_width(kind, *group, own, growth, seed));
        }
        layers
    }

    /// Striped chunks are taken to be as wide as the raw bytes allow, unless that leaves a stripe or more in no chunk.
    /// Their ages are not known, so the widest, which gain least from a move, are taken to be the newest.
    fn layers_by_width(
        &self,
        kind: Kind,
        group: Group,
        raw: Vec<u64>,
        growth: Option<Growth>,
        seed: Option<u64>,
    ) -> Vec<Layer> {
        let shape = group.shape;
        let rooms: Vec<u64> = self.disks.iter().map(|disk| disk.size.saturating_sub(disk.used())).collect();
        // The chunks were cut to suit the disks that they are on, and not any added since.
        let writable = self.disks.iter().filter(|disk| disk.used() > 0).map(|disk| disk.size).sum();
        let rules = if kind == Kind::Data { Rules::data(shape, writable) } else { Rules::metadata(shape, writable) };
        let layer = |width: u64, raw: &[u64]| {
            let total: u64 = raw.iter().sum();
            let stripe = full_chunk(rules, width).map_or(GIB, |run| run.stripe) * shape.per_device;
            let chunks = total.div_ceil(width * stripe);
            let mut layer = Layer { chunks, stored: shape.data_in(total, width), ..Layer::empty(kind, shape, width) };
            layer.extend(raw);
            layer
        };
        let grown = || growth?.spans(shape, &raw, &rooms, group.size);
        let spans = if shape.has_fixed_width() {
            vec![(shape.fewest_devices(), raw)]
        } else if let Some(spans) = grown().or_else(|| growth::drawn_spans(shape, &raw, &rooms, group.size, seed?)) {
            spans
        } else {
            let (mut spans, left) = growth::widest_first(shape, raw.clone());
            spans.reverse();
            let has_leftover = left.iter().any(|&bytes| bytes >= GIB);
            if let Some(likeliest) = has_leftover.then(|| growth::likeliest_spans(shape, &raw, &rooms)).flatten() {
                spans = likeliest;
                sort::by_key(&mut spans, |&(width, _)| width);
            }
            spans
        };
        let mut layers: Vec<Layer> = spans.iter().map(|(width, taken)| layer(*width, taken)).collect();
        layers.retain(|layer| layer.stored > 0);
        layers
    }
}

/// What just enough disks offer to hold `size`: those that have no other group, and then others in a random order.
fn drawn_offers(shape: Shape, size: u64, offers: &[u64], is_exclusive: &[bool], seed: u64) -> Vec<u64> {
    let mut order: Vec<usize> = (0..offers.len()).collect();
    sort::by_key(&mut order, |&disk| (!is_exclusive[disk], draw(seed, offers.len() + disk)));
    let mut chosen = vec![0; offers.len()];
    // Every third draw spreads the group over all disks.
    for disk in order {
        for sixteenths in 1..=16 {
            chosen[disk] = share(offers[disk].min(size * shape.per_device), sixteenths, 16);
            if !seed.is_multiple_of(3) && ideal::held(shape, &chosen) >= size {
                return chosen;
            }
        }
    }
    chosen
}

/// Gives a group all the `raw` bytes of the disks that hold no other, and that much less of the disks that it shares.
fn take_whole_disks(own: &mut [u64], raw: &[u64], is_exclusive: &[bool]) {
    let sum = |bytes: &[u64], wanted| -> u64 {
        bytes.iter().zip(is_exclusive).filter(|(_, is)| **is == wanted).map(|(b, _)| b).sum()
    };
    let shared = sum(own, false);
    let left = shared.saturating_sub(sum(raw, true) - sum(own, true));
    for (disk, own) in own.iter_mut().enumerate() {
        *own = if is_exclusive[disk] { raw[disk] } else { share(*own, left, shared) };
    }
}

/// A device with no devid gets the lowest that is free, which no command ever shows. Metadata that the instance counts
/// with data is shared out, because a balance would else seem to free it.
fn members(instance: &Instance, pool: &Pool) -> Vec<Member> {
    let mut free_devids = (1..).filter(|&devid| instance.devices.iter().all(|device| device.devid != Some(devid)));
    let used: u64 = pool.disks.iter().map(|disk| disk.used).sum();
    let unstated = if instance.stored.is_some() { pool.unstated_metadata().min(used) } else { 0 };
    let scrub_reasons = health::scrub_reasons(instance);
    let members = instance.devices.iter().zip(&pool.disks).enumerate().map(|(at, (device, disk))| {
        let metadata = disk.metadata + share(unstated, disk.used, used);
        Member {
            role: Role::Original,
            state: if disk.missing { State::Missing } else { State::Present },
            devid: device.devid.or_else(|| free_devids.next()).unwrap_or_default(),
            size: disk.size,
            data: disk.used - metadata,
            metadata,
            slack: instance.slack_of(at).min(limits::TOTAL / 2 / pool.disks.len() as u64),
            needs_scrub: scrub_reasons[at].is_some(),
            is_failing: instance.is_failing(at),
        }
    });
    members.collect()
}

fn data_groups(instance: &Instance, pool: &Pool) -> Vec<Group> {
    let group = |profile, size, unused| Group {
        shape: Shape::new(profile, instance.custom, instance.before_5_15),
        size,
        unused,
    };
    if instance.data_chunks.is_empty() || !instance.is_in_use() {
        return vec![group(instance.data, None, pool.data_unused)];
    }
    let size = |chunks: &DataChunks| chunks.stored.as_ref().map(|stored| stored.bytes() + chunks.unused.bytes());
    instance.data_chunks.iter().map(|chunks| group(chunks.profile, size(chunks), chunks.unused.bytes())).collect()
}

fn metadata_groups(instance: &Instance, pool: &Pool) -> Vec<Group> {
    let group = |profile| Group {
        shape: instance.shape(profile),
        size: None,
        unused: if profile == instance.metadata_profile() { pool.metadata_unused } else { 0 },
    };
    instance.held_metadata_profiles().into_iter().map(group).collect()
}

/// Makes the layers hold `stored` in all, with each group's room in its own layers. The pool's totals are surer than
/// the sizes that follow from a guess at widths, and than a listing's percentages, which some pools give as 0.
fn fill_layers(layers: &mut [Layer], groups: &[Group], stored: u64) {
    let total = |layers: &[Layer], part: fn(&Layer) -> u64| layers.iter().map(part).sum::<u64>();
    // A listing gives whole percentages, so it agrees if it is within two of them.
    let listing_agrees = total(layers, |layer| layer.stored).abs_diff(stored) <= total(layers, Layer::size) / 50;
    if listing_agrees && layers.iter().all(|layer| layer.address.is_some()) {
        return;
    }
    for group in groups {
        let is_own = |layer: &&mut Layer| layer.shape.profile == group.shape.profile;
        let size: u64 = layers.iter_mut().filter(is_own).map(|layer| layer.size()).sum();
        for layer in layers.iter_mut().filter(is_own) {
            let unused = share(group.unused.min(size), layer.size(), size);
            (layer.stored, layer.unused) = (layer.size() - unused, unused);
        }
    }
    let estimate = total(layers, |layer| layer.stored);
    layers.iter_mut().for_each(|layer| layer.stored = share(layer.stored, stored, estimate));
}
