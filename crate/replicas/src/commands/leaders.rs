//! Spreads preferred leaders evenly, without moving any data.
//!
//! A broker hands a partition to another that holds it, which may hand one on in turn. When no such chain leads from
//! a broker to one that leads two fewer, the counts are as even as the copies allow. No handover may bunch the leaders
//! of one topic, and a broker gives up its smallest partitions first.

use std::collections::BTreeMap;

use diskfit_core::{
    sort,
    work::{Work, cost},
};

/// What the choice of a partition's leader goes by.
pub(crate) struct Partition {
    /// The brokers that may lead it. The first does so now.
    pub candidates: Vec<usize>,
    pub topic: usize,
    pub size: u64,
}

/// The leader of each partition.
pub(crate) fn spread(partitions: &[Partition], nodes: usize, work: &mut Work) -> Vec<usize> {
    let mut leads = Leads { led: vec![Vec::new(); nodes], of_topic: BTreeMap::new(), partitions };
    let mut is_used = vec![false; nodes];
    let mut largest_first: Vec<usize> = (0..partitions.len()).collect();
    sort::by_key(&mut largest_first, |&item| std::cmp::Reverse(partitions[item].size));
    for item in largest_first {
        partitions[item].candidates.first().into_iter().for_each(|&leader| leads.give(item, leader));
        partitions[item].candidates.iter().for_each(|&node| is_used[node] = true);
    }
    let fair = partitions.len().div_ceil(is_used.iter().filter(|&&is_used| is_used).count().max(1));
    let mut is_settled = vec![false; nodes];
    while let Some(busiest) = (0..nodes).filter(|&node| !is_settled[node]).max_by_key(|&node| leads.led[node].len())
        && !work.is_out()
    {
        is_settled[busiest] = !leads.relieve(busiest, fair, work);
    }
    let mut leaders = vec![0; partitions.len()];
    for (leader, items) in leads.led.iter().enumerate() {
        items.iter().for_each(|&item| leaders[item] = leader);
    }
    leaders
}

struct Leads<'a> {
    /// The partitions that each broker leads, with the largest first until some are handed on.
    led: Vec<Vec<usize>>,
    /// How many of each topic each broker leads.
    of_topic: BTreeMap<(usize, usize), usize>,
    partitions: &'a [Partition],
}

/// How a chain reaches a broker.
#[derive(Clone, Copy)]
struct Link {
    /// The broker before it, and the partition's place among those that one leads.
    from: usize,
    place: usize,
    topic: usize,
    /// How many of the topic were led by the broker at which this run of handovers within the topic began.
    level: usize,
}

impl Leads<'_> {
    fn give(&mut self, item: usize, node: usize) {
        self.led[node].push(item);
        *self.of_topic.entry((self.partitions[item].topic, node)).or_default() += 1;
    }

    fn count(&self, topic: usize, node: usize) -> usize {
        self.of_topic.get(&(topic, node)).copied().unwrap_or(0)
    }

    /// Hands one item on along the shortest chain to a node that leads less than `fair`, or else to the one that leads
    /// least. False if no chain ends at a node that leads two fewer.
    fn relieve(&mut self, start: usize, fair: usize, work: &mut Work) -> bool {
        let mut links: Vec<Option<Link>> = vec![None; self.led.len()];
        let (mut queue, mut end, mut done) = (vec![start], start, 0);
        work.spend(self.led.len(), cost::SCAN);
        'search: while let Some(&from) = queue.get(done) {
            done += 1;
            for (place, &item) in self.led[from].iter().enumerate().rev() {
                let Partition { ref candidates, topic, .. } = self.partitions[item];
                work.spend(candidates.len(), cost::SCAN);
                for &next in candidates {
                    if next == start || links[next].is_some() {
                        continue;
                    }
                    work.spend(2, cost::LOOKUP);
                    let run = links[from].filter(|link| link.topic == topic);
                    let level = run.map_or_else(|| self.count(topic, from), |link| link.level);
                    if self.count(topic, next) >= level {
                        continue;
                    }
                    links[next] = Some(Link { from, place, topic, level });
                    queue.push(next);
                    end = if self.led[next].len() < self.led[end].len() { next } else { end };
                    if self.led[end].len() < fair.min(self.led[start].len() - 1) {
                        break 'search;
                    }
                }
            }
        }
        if self.led[end].len() + 2 > self.led[start].len() {
            return false;
        }
        while let Some(Link { from, place, topic, .. }) = links[end] {
            let item = self.led[from].remove(place);
            *self.of_topic.entry((topic, from)).or_default() -= 1;
            self.give(item, end);
            end = from;
        }
        true
    }
}
