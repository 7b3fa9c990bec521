//! Links to the btrfs calculator at carfax.org.uk: `?c=2&slo=1&shi=1&p=0&d=4000&d=2000`.

use diskfit_core::{
    Error, Result,
    assumption::Assumption,
    limits,
    words::{counted, quoted},
};
use diskfit_listing::{Line, Reading, Source};

use crate::{Custom, Device, Instance, Profile, code::Code};

/// The links have no unit. Each choice is a name, and the decimals and unit of a size.
const UNITS: [(&str, usize, &str); 6] = [
    ("GB", 0, "GB"),
    ("GiB", 0, "GiB"),
    ("TB", 0, "TB"),
    ("TiB", 0, "TiB"),
    ("hundredths of a TiB", 2, "TiB"),
    ("MB", 0, "MB"),
];
/// In `shi`, this stands for every device.
const ALL_STRIPES: u64 = 100;

pub(super) fn read(source: &Source<'_>) -> Result<Option<Reading<Instance>>> {
    let words = source.output().iter().flat_map(|line| line.text.split([' ', '(', ')', '[', ']', '"']));
    let is_link = |word: &&str| word.contains("://") || word.contains("carfax.org.uk");
    let queries =
        words.filter(is_link).filter_map(|link| Some(link.split_once('?')?.1.split('#').next()?.replace("&amp;", "&")));
    let Some(query) = queries.into_iter().find(|query| values(query, "d").next().is_some()) else { return Ok(None) };

    source
        .output()
        .iter()
        .filter(|line| line.text.contains("://") || line.text.contains("carfax"))
        .for_each(Line::mark_read);
    let setting = |key: &str, default: u64| values(&query, key).next().map_or(Ok(default), |value| whole(key, value));
    let max_stripes = Some(setting("shi", 1)?).filter(|&stripes| stripes < ALL_STRIPES);
    let custom =
        Custom { min_stripes: setting("slo", 1)?, max_stripes, ..Custom::new(setting("c", 1)?, setting("p", 0)?) };

    let (unit_name, decimals, unit) = UNITS[source.choice(UNITS.len())?];
    limits::check("", values(&query, "d").count() as u64, limits::DEVICES, "devices")?;
    let device = |value: &str| {
        let size = whole("d", value)?;
        let text =
            if decimals == 0 { format!("{size} {unit}") } else { format!("{}.{:02} {unit}", size / 100, size % 100) };
        text.parse::<diskfit_core::Size>().map(Device::new)
    };
    let mut devices = values(&query, "d").filter(|value| !value.is_empty()).map(device).collect::<Result<Vec<_>>>()?;
    // The calculator lists them last first.
    devices.reverse();

    let mut pool = Instance::new(devices, Profile::Custom);
    let named =
        |old: bool| Profile::REAL.into_iter().find(|(p, _)| p.as_custom(old) == Some(custom)).map(|(p, _)| (p, old));
    match named(false).or(named(true)) {
        Some(profile) => (pool.data, pool.before_5_15) = profile,
        None => pool.custom = Some(custom),
    }
    let understood =
        format!("Read a carfax link: {}, {} data.", counted(pool.devices.len() as u64, "disk"), pool.data.name());
    let guess = format!("The link’s sizes have no unit, so they are read as {unit_name}.");
    if let (None, Some(first)) = (source.chosen, pool.devices.first()) {
        pool.assumed.push(Assumption::new(Code::UnitGuessed, guess).about("devices[0].size", &first.size));
    }
    let choices = UNITS.map(|(name, ..)| name.into()).into();
    Ok(Some(Reading { choices, ..Reading::new(pool, understood) }))
}

fn values<'a>(query: &'a str, key: &'a str) -> impl Iterator<Item = &'a str> {
    query.trim_end_matches(['.', ',']).split('&').filter_map(move |pair| pair.strip_prefix(key)?.strip_prefix('='))
}

fn whole(key: &str, value: &str) -> Result<u64> {
    value
        .parse()
        .map_err(|_| Error::unreadable(format!("In this link {key} is {}. Make it a whole number.", quoted(value))))
}
