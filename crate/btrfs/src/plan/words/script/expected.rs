//! What the script expects to find before the steps and after them.

use diskfit_core::{Size, size::GIB, sort};

use crate::{
    Profile,
    condition::{Content, Failure},
    health,
    plan::{
        description::Plan,
        model::{Action, Kind, State},
        planned::Steps,
        words::writer::Writer,
    },
};

/// A size may be off by one part in this many: it may be rounded, or typed from a disk's label.
const SIZE_LEEWAY: u64 = 100;
/// The pool may have used one part in this many of a disk's unallocated space since the paste.
const ROOM_LEEWAY: u64 = 20;
/// mkfs takes at most this from a disk.
const FIRST_CHUNKS: u64 = 3 * GIB;

pub(super) fn settings(writer: &Writer<'_>, found: &Steps, plan: &Plan) -> Vec<(&'static str, String)> {
    let instance = writer.instance;
    let any = |test: &dyn Fn(Action) -> bool| found.draft.steps.iter().any(|step| test(step.action));
    let yes_or_no = |holds: bool| if holds { "yes" } else { "no" }.to_owned();
    let disks: Vec<String> = (0..instance.devices.len()).map(|disk| row(writer, found, disk)).collect();
    let needs = plan.needs.iter().map(|need| format!("{}:{}", need.variable, least_size(need.size_bytes)));
    let end = &found.draft.layout;
    let mut sizes: Vec<u64> =
        end.disks.iter().filter(|disk| disk.state == State::Present).map(|disk| disk.size).collect();
    sort::by_key(&mut sizes, |&size| size);
    // A disk whose size is not known may have been smaller than its place in the model.
    if (0..instance.devices.len()).any(|disk| !writer.knows_size(disk)) {
        sizes.fill(0);
    }

    let may_balance = instance.balance.is_some()
        || instance.failures.contains(&Failure::BalanceNoSpace) && instance.is_forced_read_only();
    let is_doubted = instance.has_missing_disk() || health::scrub_reasons(instance).iter().any(Option::is_some);
    let converts = |wanted| any(&|action| matches!(action, Action::Convert { kind, .. } if kind == wanted));
    let converts_system = any(&|action| matches!(action, Action::ConvertSystem { .. }));
    let after = |kind| match held(writer, kind) {
        _ if converts(kind) || (end.mixed && (converts(Kind::Data) || converts_system)) => {
            vec![end.wanted(kind).profile]
        }
        before => before,
    };
    // With too few disks, Linux writes single chunks from the moment that the pool is mounted.
    let before = |kind| match held(writer, kind) {
        known if known.is_empty() || writer.start.count(State::Missing) == 0 => known,
        known => [known, vec![Profile::Single]].concat(),
    };
    let names = |profiles: Vec<Profile>| spaced(profiles.into_iter().map(Profile::name));
    vec![
        ("fingerprint", spaced(instance.fingerprint.map(|fingerprint| fingerprint.0))),
        ("disk_count", disks.len().to_string()),
        ("disks", disks.join("\n")),
        ("needs", spaced(needs)),
        ("cancels_balance", yes_or_no(may_balance)),
        ("knows_bad_copies", yes_or_no(is_doubted)),
        ("is_redundant", yes_or_no(found.audit.steps.last().is_some_and(|step| step.survives > 0))),
        ("data_before", names(before(Kind::Data))),
        ("metadata_before", names(before(Kind::Metadata))),
        ("data_after", names(after(Kind::Data))),
        ("metadata_after", names(after(Kind::Metadata))),
        ("sizes_after", spaced(sizes.into_iter().map(least_size))),
    ]
}

fn spaced(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}

fn least_size(size: u64) -> u64 {
    size - size / SIZE_LEEWAY
}

/// The profiles that chunks of this kind may have before the steps. Empty if they may have any.
fn held(writer: &Writer<'_>, kind: Kind) -> Vec<Profile> {
    let instance = writer.instance;
    if kind == Kind::Metadata && instance.is_metadata_unknown() {
        return Vec::new();
    }
    let groups = health::groups(instance).into_iter();
    let own =
        groups.filter(|group| (group.content == Content::Data) == (kind == Kind::Data)).map(|group| group.profile);
    let guesses = writer.assessment.candidates.iter().filter(|candidate| kind == Kind::Data && !candidate.loses_data);
    // Empty chunks in the profile that is being written are not recorded.
    let all: Vec<Profile> =
        own.chain([writer.start.wanted(kind).profile]).chain(guesses.map(|candidate| candidate.profile)).collect();
    Profile::REAL.into_iter().map(|(profile, _)| profile).filter(|profile| all.contains(profile)).collect()
}

fn row(writer: &Writer<'_>, found: &Steps, disk: usize) -> String {
    let (instance, device) = (writer.instance, &writer.instance.devices[disk]);
    let or_any = |value: Option<String>| value.unwrap_or("-".into());
    let devid = or_any(device.devid.filter(|_| writer.knows_devid(disk)).map(|devid| devid.to_string()));
    let name = or_any(writer.checked_name(disk).map(Into::into));

    let size = device.size.bytes();
    let unallocated = size - Size::or_zero(&device.used);
    let doubt = match (instance.is_measured(), instance.is_in_use()) {
        (true, _) => Size::or_zero(&instance.rounding),
        (false, true) => size / SIZE_LEEWAY,
        (false, false) => size / SIZE_LEEWAY + FIRST_CHUNKS,
    };
    let room = (unallocated - unallocated / ROOM_LEEWAY).saturating_sub(doubt);

    let takes_out =
        |action| matches!(action, Action::Replace { disk: at, .. } | Action::Remove { disk: at } if at == disk);
    let leaves = found.draft.steps.iter().any(|step| takes_out(step.action));
    // A failing disk goes on counting errors, and that must not keep it from being taken out.
    let errors = device.errors.map_or(Some(0), |errors| (!leaves).then_some(errors.total()));
    let errors =
        or_any(errors.filter(|_| !(device.stale || instance.has_rejoined(disk))).map(|count| count.to_string()));
    let fate = match (device.missing, device.dropped, leaves) {
        (true, true, _) => "dropped",
        (true, false, _) => "missing",
        (false, _, true) => "leaves",
        (false, _, false) => "stays",
    };
    format!("{} {devid} {name} {} {} {room} {errors} {fate}", disk + 1, least_size(size), size + size / SIZE_LEEWAY)
}
