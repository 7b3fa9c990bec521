//! A pool that knows every chunk, and carries out the text of a command one chunk at a time.
//!
//! It shares nothing with the planner's model. Where Linux would skip a chunk for lack of room, or turn the pool
//! read-only, this fails the command.

use std::collections::HashMap;

use diskfit_core::size::MIB;

use crate::{Profile, tests::literal::allocate_one};

type Outcome = Result<(), String>;

#[derive(Clone, Debug)]
pub(super) struct Chunk {
    pub(super) is_data: bool,
    pub(super) profile: Profile,
    pub(super) devids: Vec<u64>,
    /// The raw bytes on each of them.
    pub(super) raw: u64,
    pub(super) size: u64,
    pub(super) used: u64,
    pub(super) start: u64,
    /// The devices whose copy is out of date or damaged.
    pub(super) stale: Vec<u64>,
    has_wrong_parity: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Disk {
    pub(super) devid: u64,
    pub(super) size: u64,
    /// The size of the device itself, of which btrfs may be using less.
    pub(super) physical: u64,
    pub(super) missing: bool,
    pub(super) has_read_errors: bool,
    pub(super) variable: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Kernel {
    pub(super) disks: Vec<Disk>,
    /// By address, so the newest is last.
    pub(super) chunks: Vec<Chunk>,
    pub(super) data: Profile,
    pub(super) metadata: Profile,
    pub(super) moved: u64,
    pub(super) has_paused_balance: bool,
    /// Linux 5.4, which lacks raid1c3 and raid1c4.
    pub(super) is_old: bool,
    end: u64,
}

pub(super) fn fewest_devices(profile: Profile) -> usize {
    match profile {
        Profile::Raid1 | Profile::Raid10 | Profile::Raid5 => 2,
        Profile::Raid1c3 | Profile::Raid6 => 3,
        Profile::Raid1c4 => 4,
        _ => 1,
    }
}

pub(super) fn failures(profile: Profile) -> usize {
    match profile {
        Profile::Raid1 | Profile::Raid10 | Profile::Raid5 => 1,
        Profile::Raid1c3 | Profile::Raid6 => 2,
        Profile::Raid1c4 => 3,
        _ => 0,
    }
}

fn require(holds: bool, complaint: &str) -> Outcome {
    if holds { Ok(()) } else { Err(complaint.into()) }
}

impl Kernel {
    pub(super) fn new(sizes: &[u64], data: Profile, metadata: Profile) -> Self {
        let mut kernel = Self { data, metadata, ..Self::default() };
        sizes.iter().for_each(|&size| kernel.add(size, None));
        kernel.write(false, 20 * MIB).expect("the disks are large enough for mkfs");
        kernel
    }

    pub(super) fn add(&mut self, size: u64, variable: Option<String>) {
        let devid = self.disks.iter().map(|disk| disk.devid).max().unwrap_or(0) + 1;
        self.disks.push(Disk { devid, size, physical: size, missing: false, has_read_errors: false, variable });
    }

    pub(super) fn on(&self, devid: u64) -> impl Iterator<Item = &Chunk> {
        self.chunks.iter().filter(move |chunk| chunk.devids.contains(&devid))
    }

    pub(super) fn used(&self, devid: u64) -> u64 {
        self.on(devid).map(|chunk| chunk.raw).sum()
    }

    fn profile(&self, is_data: bool) -> Profile {
        let wanted = if is_data { self.data } else { self.metadata };
        let writable = self.disks.iter().filter(|disk| !disk.missing && disk.size > 0).count();
        if fewest_devices(wanted) <= writable { wanted } else { Profile::Single }
    }

    fn next_chunk(&self, is_data: bool) -> Option<Chunk> {
        let size = |disk: &Disk| if disk.missing { 0 } else { disk.size };
        let before: Vec<u64> = self.disks.iter().map(|d| size(d).saturating_sub(MIB + self.used(d.devid))).collect();
        let (mut after, profile) = (before.clone(), self.profile(is_data));
        let size = allocate_one(&mut after, profile, false, is_data, self.disks.iter().map(size).sum())?;
        let taken: Vec<usize> = (0..before.len()).filter(|&at| after[at] < before[at]).collect();
        let (devids, raw) =
            (taken.iter().map(|&at| self.disks[at].devid).collect(), before[taken[0]] - after[taken[0]]);
        Some(Chunk {
            is_data,
            profile,
            devids,
            raw,
            size,
            used: 0,
            start: self.end,
            stale: Vec::new(),
            has_wrong_parity: false,
        })
    }

    pub(super) fn allocate(&mut self, is_data: bool) -> Option<u64> {
        let chunk = self.next_chunk(is_data)?;
        self.end += chunk.size;
        self.chunks.push(chunk);
        self.chunks.last().map(|chunk| chunk.size)
    }

    /// Fills the room in chunks, oldest first, and then new ones. Chunks on a disk that is going take nothing.
    fn write_avoiding(&mut self, is_data: bool, mut bytes: u64, avoided: Option<u64>) -> Outcome {
        let profile = self.profile(is_data);
        let going: Vec<u64> = self.disks.iter().filter(|disk| disk.size == 0).map(|disk| disk.devid).collect();
        for at in 0.. {
            if bytes == 0 {
                break;
            }
            if at == self.chunks.len() {
                self.allocate(is_data).ok_or("no space left")?;
            }
            let chunk = &mut self.chunks[at];
            let is_open = Some(chunk.start) != avoided && !chunk.devids.iter().any(|devid| going.contains(devid));
            if is_open && (chunk.is_data, chunk.profile) == (is_data, profile) {
                let poured = bytes.min(chunk.size - chunk.used);
                (chunk.used, bytes) = (chunk.used + poured, bytes - poured);
            }
        }
        Ok(())
    }

    pub(super) fn write(&mut self, is_data: bool, bytes: u64) -> Outcome {
        self.write_avoiding(is_data, bytes, None)
    }

    fn relocate(&mut self, start: u64) -> Outcome {
        let at = self.chunks.iter().position(|chunk| chunk.start == start).expect("it was listed");
        let Chunk { is_data, used, .. } = self.chunks[at];
        let is_alike =
            |other: &&Chunk| other.start != start && (other.is_data, other.profile) == (false, self.metadata);
        let has_gaps = self.chunks.iter().filter(is_alike).any(|other| other.size - other.used >= used);
        require(
            is_data || has_gaps || self.next_chunk(false).is_some(),
            "a metadata chunk moves with no room for another",
        )?;
        self.write_avoiding(is_data, used, Some(start))?;
        self.moved += if is_data { used } else { 0 };
        self.chunks.remove(at);
        Ok(())
    }

    pub(super) fn stored(&self) -> u64 {
        self.chunks.iter().filter(|chunk| chunk.is_data).map(|chunk| chunk.used).sum()
    }

    /// The file data in the pool once it is full.
    pub(super) fn capacity(&self) -> u64 {
        let mut full = self.clone();
        while full.allocate(true).is_some() {}
        let holds = |chunk: &Chunk| if chunk.profile == self.data { chunk.size } else { chunk.used };
        full.chunks.iter().filter(|chunk| chunk.is_data).map(holds).sum()
    }

    fn lacks(&self, chunk: &Chunk) -> usize {
        self.disks.iter().filter(|disk| disk.missing && chunk.devids.contains(&disk.devid)).count()
    }

    /// How many more disks may fail, whichever they are.
    pub(super) fn survives(&self) -> usize {
        let of = |chunk: &Chunk| failures(chunk.profile).saturating_sub(self.lacks(chunk) + chunk.stale.len());
        self.chunks.iter().map(|chunk| if chunk.has_wrong_parity { 0 } else { of(chunk) }).min().unwrap_or(0)
    }

    /// With too few disks for its profiles, a pool writes single chunks as soon as it is mounted.
    pub(super) fn mount_degraded(&mut self) {
        for (is_data, wanted) in [(true, self.data), (false, self.metadata)] {
            if self.profile(is_data) != wanted {
                self.write(is_data, MIB).ok();
            }
        }
    }

    /// `sizes` has the size of the device that each quoted variable names.
    pub(super) fn run(&mut self, command: &str, sizes: &HashMap<String, u64>) -> Outcome {
        let words = command.strip_prefix("btrfs ").and_then(|words| words.strip_suffix(" \"$MNT\""));
        let words: Vec<&str> = words.ok_or("not a btrfs command on $MNT")?.split(' ').collect();
        require(
            !self.has_paused_balance || words == ["balance", "cancel"] || words[0] == "scrub",
            "a balance is paused",
        )?;
        match *words {
            ["balance", "cancel"] => require(std::mem::take(&mut self.has_paused_balance), "not in progress"),
            ["scrub", "start", "-B"] => {
                let is_whole = self.disks.iter().all(|disk| !disk.missing);
                for chunk in &mut self.chunks {
                    chunk.stale.clear();
                    chunk.has_wrong_parity &= !is_whole;
                }
                Ok(())
            }
            ["device", "add", path] => {
                self.add(sizes[path], Some(path.into()));
                Ok(())
            }
            ["device", "remove", name] => self.remove(self.find(name)?),
            ["replace", "start", "-B", name, path] => self.replace(self.find(name)?, path, sizes[path], false),
            ["replace", "start", "-B", "-r", name, path] => self.replace(self.find(name)?, path, sizes[path], true),
            ["filesystem", "resize", target] => {
                let (name, size) = target.split_once(':').ok_or("no devid")?;
                self.resize(self.find(name)?, size)
            }
            // System chunks are not modelled.
            ["balance", "start", filters, "-f"] if filters.starts_with("-s") => Ok(()),
            ["balance", "start", filters] => self.balance(filters, false),
            ["balance", "start", filters, "-f"] => self.balance(filters, true),
            _ => Err("unknown command".into()),
        }
    }

    fn find(&self, name: &str) -> Result<usize, String> {
        let is_named = |disk: &Disk| {
            disk.devid.to_string() == name
                || disk.variable.as_deref() == Some(name)
                || (disk.missing && name == "missing")
        };
        self.disks.iter().position(is_named).ok_or("no such device".into())
    }

    fn replace(&mut self, at: usize, path: &str, size: u64, avoids_source: bool) -> Outcome {
        let old = self.disks[at].clone();
        require(size >= old.size, "the target is smaller than the source")?;
        require(self.next_chunk(false).is_some(), "no room for metadata during the copy")?;
        require(avoids_source || old.missing || !old.has_read_errors, "a failing disk is read")?;
        for at in 0..self.chunks.len() {
            let is_rebuilt =
                old.missing && self.chunks[at].devids.contains(&old.devid) && self.lacks(&self.chunks[at]) > 1;
            let chunk = &mut self.chunks[at];
            chunk.has_wrong_parity |= is_rebuilt && chunk.profile == Profile::Raid6;
            chunk.stale.retain(|&devid| devid != old.devid);
        }
        self.disks[at] =
            Disk { physical: size, missing: false, has_read_errors: false, variable: Some(path.into()), ..old };
        Ok(())
    }

    fn remove(&mut self, at: usize) -> Outcome {
        let left = self.disks.len() - 1;
        require(self.chunks.iter().all(|chunk| fewest_devices(chunk.profile) <= left), "too few devices")?;
        self.shrink(at, 0)?;
        self.disks.remove(at);
        Ok(())
    }

    fn resize(&mut self, at: usize, size: &str) -> Outcome {
        require(!self.disks[at].missing, "a missing device cannot be resized")?;
        let base = if size.starts_with(['+', '-']) { self.disks[at].size } else { 0 };
        let mebibytes = size.strip_suffix('M').and_then(|size| size.parse::<i64>().ok());
        self.shrink(at, mebibytes.map_or(self.disks[at].physical, |size| base.saturating_add_signed(size * MIB as i64)))
    }

    fn shrink(&mut self, at: usize, size: u64) -> Outcome {
        self.disks[at].size = size;
        let devid = self.disks[at].devid;
        while let Some(last) = self.on(devid).last().filter(|_| self.used(devid) + MIB > size) {
            self.relocate(last.start)?;
        }
        Ok(())
    }

    fn balance(&mut self, option: &str, is_forced: bool) -> Outcome {
        let is_data = option.starts_with("-d");
        let filters: HashMap<&str, &str> =
            option[2..].split_terminator(',').map(|filter| filter.split_once('=').unwrap_or((filter, ""))).collect();
        // Of a range, only the upper end matters here.
        let number = |name: &str| filters.get(name).and_then(|value| value.rsplit('.').next()?.parse::<u64>().ok());
        if let Some(&name) = filters.get("convert") {
            let (profile, _) = Profile::REAL.into_iter().find(|(_, known)| *known == name).ok_or("no such profile")?;
            require(
                fewest_devices(profile) <= self.disks.iter().filter(|disk| !disk.missing).count(),
                "too few devices",
            )?;
            require(!self.is_old || !name.starts_with("raid1c"), "the kernel lacks the profile")?;
            require(is_data || is_forced || !matches!(profile, Profile::Single | Profile::Raid0), "needs -f")?;
            *(if is_data { &mut self.data } else { &mut self.metadata }) = profile;
        }
        let (target, mut limit) = (self.profile(is_data), number("limit").unwrap_or(u64::MAX));
        for start in self.chunks.iter().rev().map(|chunk| chunk.start).collect::<Vec<_>>() {
            let chunk = self.chunks.iter().find(|chunk| chunk.start == start).expect("it has not moved yet");
            let passes = chunk.is_data == is_data
                && number("usage").is_none_or(|percent| chunk.used < (chunk.size * percent / 100).max(1))
                && number("devid").is_none_or(|devid| chunk.devids.contains(&devid))
                && number("stripes").is_none_or(|most| chunk.devids.len() as u64 <= most)
                && number("vrange").is_none_or(|end| chunk.start < end)
                && !(filters.contains_key("soft") && chunk.profile == target);
            if passes && limit > 0 {
                limit -= 1;
                self.relocate(start)?;
            }
        }
        Ok(())
    }
}
