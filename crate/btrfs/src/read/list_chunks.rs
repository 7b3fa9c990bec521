//! `btrfs inspect-internal list-chunks`, which says which devices share each chunk.
//!
//! It prints a row for each stripe, and the rows of one chunk share their `LStart`. `Length` is the whole chunk's.
//!
//! ```text
//! Devid PNumber Type/profile  PStart  Length    PEnd LNumber  LStart Usage%
//!     1       3   Data/RAID1 1.26GiB 1.00GiB 2.26GiB       3 1.29GiB  75.00
//! ```

use diskfit_listing::Words;
use std::collections::BTreeMap;

use diskfit_core::{Error, Result, limits, sort, words::counted};

use super::words::{self, Holds};
use crate::{Instance, Profile, chunk_run::ChunkRun};

const AGAIN: &str = "Paste all the output of: sudo btrfs inspect-internal list-chunks --raw /your/mount";

/// Gives the pool the chunks that the lines list, and says what was read. `None` if they list none.
pub(super) fn add_to(pool: &mut Instance, lines: &[Words<'_>]) -> Result<Option<String>> {
    let mut chunks: BTreeMap<u64, ChunkRun> = BTreeMap::new();
    let mut has_rows = false;
    for line in lines {
        if line.starts_with("Devid PNumber") {
            line.mark_read();
        }
        let Some((holds, profile)) = kind_of_row(line) else { continue };
        line.mark_read();
        has_rows = true;
        if holds.is_data() {
            let stripe = stripe(line, profile)?;
            let chunk = chunks.entry(stripe.start.bytes()).or_insert(ChunkRun { devids: Vec::new(), ..stripe.clone() });
            chunk.devids.extend(stripe.devids);
        }
    }
    if !has_rows {
        return Ok(None);
    }
    if !pool.is_in_use() {
        let reason = "list-chunks does not give the disks’ sizes. Paste btrfs filesystem usage -b -T first.";
        return Err(Error::unreadable(reason));
    }

    let count = counted(chunks.len() as u64, "data chunk");
    let Some(chunks) = chunks.into_values().map(whole).collect::<Option<Vec<_>>>() else {
        return Ok(Some(format!("The list of chunks was not used: it is cut short, or too coarsely rounded. {AGAIN}")));
    };
    pool.chunks = runs(chunks);
    limits::check("", pool.chunks.len() as u64, limits::CHUNK_RUNS, "runs of like chunks")?;
    Ok(Some(format!("Read which disks hold each of {count}, so that a plan need not guess.")))
}

fn kind_of_row(line: &Words<'_>) -> Option<(Holds, Profile)> {
    let [devid, number, kind, ..] = line.all.as_slice() else { return None };
    let (holds, profile) = kind.split_once('/').filter(|_| [devid, number].iter().all(|n| n.parse::<u64>().is_ok()))?;
    Some((Holds::parse(holds)?, words::profile(profile)?))
}

/// One row, as a chunk on one device.
fn stripe(line: &Words<'_>, profile: Profile) -> Result<ChunkRun> {
    let word = |column: usize| line.all.get(column).copied();
    let usage = word(8).and_then(|percent| percent.replace(',', ".").parse::<f64>().ok());
    Ok(ChunkRun {
        profile,
        devids: word(0).and_then(|devid| devid.parse().ok()).into_iter().collect(),
        count: 1,
        length: words::size_on(line, word(4))?.bytes.into(),
        start: words::size_on(line, word(7))?.bytes.into(),
        usage: usage.ok_or_else(|| words::lacks_a_size(line))?.ceil().clamp(0.0, 100.0) as u8,
    })
}

/// The chunk with each device once, unless its rows cannot be those of one chunk.
fn whole(mut chunk: ChunkRun) -> Option<ChunkRun> {
    let rows = chunk.devids.len();
    sort::by_key(&mut chunk.devids, |&number| number);
    chunk.devids.dedup();
    let devices = chunk.devids.len();
    let is_whole = match chunk.profile {
        Profile::Dup => (rows, devices) == (2, 1),
        _ if rows != devices || devices as u64 > limits::DEVICES => false,
        Profile::Single => devices == 1,
        Profile::Raid1 => devices == 2,
        Profile::Raid1c3 => devices == 3,
        Profile::Raid1c4 => devices == 4,
        // A striped chunk that lacks a row is found out later, when its disks' totals do not agree.
        _ => true,
    };
    is_whole.then_some(chunk)
}

/// Joins neighbours that differ only in their address, which keeps a link short.
fn runs(chunks: Vec<ChunkRun>) -> Vec<ChunkRun> {
    let mut runs: Vec<ChunkRun> = Vec::new();
    for chunk in chunks {
        let is_like = |run: &&mut ChunkRun| {
            (run.profile, &run.devids, &run.length, run.usage)
                == (chunk.profile, &chunk.devids, &chunk.length, chunk.usage)
        };
        match runs.last_mut().filter(is_like) {
            Some(run) => (run.count, run.start) = (run.count + 1, chunk.start),
            None => runs.push(chunk),
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use diskfit_listing::Source;

    use crate::{Instance, read::tests::read_source};

    const SHOW: &str = "Label: none  uuid: 0\n Total devices 2 FS bytes used 2.50GiB\n \
                        devid 1 size 8.00GiB used 3.00GiB path /dev/a\n devid 4 size 8.00GiB used 3.00GiB path /dev/b\n";

    fn listing(starts: [&str; 3]) -> String {
        let rows = [1, 4].into_iter().flat_map(|devid| {
            let chunks = starts.into_iter().zip(["100.00", "100.00", "49.50"]);
            chunks
                .map(move |(start, usage)| format!("{devid} 1 Data/RAID1 1.00MiB 1.00GiB 1.00GiB 1 {start} {usage}\n"))
        });
        let header = "Devid PNumber Type/profile PStart Length PEnd LNumber LStart Usage%\n----- -------\n";
        format!("{SHOW}{header}1 9 System/RAID1 1MiB 8MiB 9MiB 1 21MiB 0.20\n{}", rows.collect::<String>())
    }

    fn pool_and_notes(text: &str) -> (Instance, String) {
        let reading = read_source(&Source::new(text), None).unwrap();
        (reading.instance, reading.notes.join(" "))
    }

    #[test]
    fn stripes_are_joined_into_chunks_and_like_chunks_into_runs() {
        let (pool, notes) = pool_and_notes(&listing(["1.00GiB", "2.00GiB", "3.00GiB"]));
        let runs: Vec<_> =
            pool.chunks.iter().map(|r| (r.devids.clone(), r.count, r.start.bytes() >> 30, r.usage)).collect();
        assert_eq!(runs, [(vec![1, 4], 2, 2, 100), (vec![1, 4], 1, 3, 50)]);
        assert!(notes.contains("3 data chunks"), "{notes}");
    }

    #[test]
    fn addresses_that_were_rounded_into_one_are_not_used() {
        let (pool, notes) = pool_and_notes(&listing(["1.00TiB", "1.00TiB", "1.01TiB"]));
        assert!(pool.chunks.is_empty() && notes.contains("--raw"), "{notes}");
    }
}
