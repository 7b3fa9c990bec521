//! What a column's heading and cells say about its role. `roles.rs` draws the conclusions.

use diskfit_core::size;

use super::{
    assignment::Assignment,
    cell::{Figure, partition_type},
    column::{Column, ROUNDING},
    headings::Meaning,
    options::{ColumnRole as Role, TableKind},
};

/// Products are looked for among this many numeric columns, since the search is cubic.
const MOST_FACTORS: usize = 12;

/// The headings that give a role, in ranks. An earlier rank wins, so a limit beats today's use, and views beat viewers.
/// Two columns of one rank are a tie.
pub(super) fn headings_of(kind: TableKind, role: Role) -> &'static [&'static [Meaning]] {
    use Meaning::*;
    match (role, kind) {
        (Role::Name, TableKind::Btrfs) => &[&[Name], &[Disk], &[Server], &[Model], &[Id, Serial]],
        (Role::Name, TableKind::Disks | TableKind::Nodes) => &[&[Name], &[Server], &[Disk], &[Model, Id]],
        (Role::Name, TableKind::Partitions) => &[&[Name], &[Partition]],
        (Role::Name, _) => &[&[Name], &[Item], &[Partition], &[Model, Id]],
        (Role::Size, TableKind::Nodes) => &[&[Capacity], &[Storage, Size], &[Total], &[SlotLimit], &[Slots]],
        (Role::Size, _) => &[&[Size, Capacity, Storage], &[Total]],
        (Role::Count, TableKind::Btrfs) => &[&[Count, DiskCount], &[Number]],
        (Role::Count, _) => &[&[Count, ServerCount], &[DiskCount], &[Number]],
        (Role::Total, TableKind::Btrfs) => &[&[Total]],
        (Role::Used, _) => &[&[Used]],
        (Role::Unit, _) => &[&[Unit]],
        (Role::Slots, _) => &[&[SlotLimit], &[Slots], &[Storage], &[Capacity, Size]],
        (Role::Load, _) => &[&[LoadLimit], &[Load], &[Clients, Requests, Audience]],
        (Role::Demand, _) => &[&[Demand], &[Clients], &[Requests], &[Audience, Load], &[LoadLimit], &[Share]],
        (Role::Disk, TableKind::Layout) => &[&[Disk, Server]],
        (Role::Disk, _) => &[&[Server]],
        (Role::Color, _) => &[&[Item]],
        (Role::Type, _) => &[&[Type]],
        (Role::Copies, _) => &[&[Copies]],
        (Role::Zone, _) => &[&[Zone], &[Rack], &[Site]],
        (Role::Drain, _) => &[&[Drain]],
        (Role::Total | Role::Unused, _) => &[],
    }
}

/// Whether a column's heading is of this rank. `Traffic (%)` ranks as a share, and a name is text.
pub(super) fn is_headed(table: &Assignment<'_>, role: Role, rank: &[Meaning], column: &Column) -> bool {
    let is_any_rank = || headings_of(TableKind::Colors, role).iter().any(|rank| column.has_any(rank));
    match role {
        Role::Demand if column.is_share() => rank.contains(&Meaning::Share) && is_any_rank(),
        Role::Name => column.is_text() && column.has_any(rank),
        // At the start of a row, `No.` is more often the row's own number.
        Role::Count if column.has(Meaning::Number) && is_first_of_several(table, column) => false,
        _ => column.has_any(rank),
    }
}

/// Whether a column's cells can be those of a role, whatever its heading.
pub(super) fn suits(table: &Assignment<'_>, role: Role, column: &Column) -> bool {
    let any = |test: fn(&Column) -> bool| table.columns.iter().any(test);
    match role {
        Role::Size if column.is_share() => table.kind == TableKind::Partitions && column.is_numeric,
        // Beside a count, `Total` is that of all the row's disks.
        Role::Size if column.has(Meaning::Total) && table.kind == TableKind::Btrfs && any(Column::is_count) => false,
        Role::Size if table.column(Role::Total).is_some_and(|total| total.is_sized) => column.is_sized,
        Role::Size => (column.is_numeric && !column.is_rate) || column.names_sizes,
        Role::Total => {
            let is_multiple = table.column(Role::Size).is_some_and(|size| is_multiple(column, size));
            column.is_numeric
                && (is_multiple
                    || (table.is_settled(Role::Count) && (column.is_sized || !table.is_settled(Role::Size))))
        }
        Role::Used => column.is_numeric && !column.is_share(),
        Role::Unit => column.mostly(|cell| !cell.is_empty() && size::unit_bytes(cell).is_some()),
        // Where each row is a named server, its disks are parts of it.
        Role::Count if column.has(Meaning::DiskCount) && table.kind != TableKind::Btrfs => {
            column.is_plain() && !any(|it| it.is_text() && it.has(Meaning::Server))
        }
        Role::Count if column.has(Meaning::Number) => column.is_whole() && !numbers_the_rows(table, column),
        // Words under `Quantity` are bad counts, which are refused. Under `Drives` they are names.
        Role::Count if column.has(Meaning::Count) => !column.is_sized,
        Role::Count => column.is_whole() || column.mostly(is_times),
        Role::Copies => column.is_whole() || column.is_copies(),
        Role::Slots | Role::Load => column.is_plain() && !column.is_share(),
        Role::Demand => column.is_plain(),
        // With a column of copies, a row is an item and not one of its copies.
        Role::Disk if table.kind == TableKind::Shards => !any(Column::is_copies),
        Role::Type => column.mostly(|cell| partition_type(cell).is_some()),
        // A region that is the same in every row keeps no copies apart.
        Role::Zone => {
            let divides =
                |it: &Column| it.has_any(&[Meaning::Zone, Meaning::Rack, Meaning::Site]) && it.distinct_cells() > 1;
            divides(column) || !table.columns.iter().any(divides)
        }
        Role::Name if column.has(Meaning::Type) => {
            table.kind != TableKind::Partitions && column.distinct_cells() == column.cells.len()
        }
        Role::Name => !column.is_empty() && !column.has_any(&[Meaning::Status, Meaning::Retired]),
        Role::Disk | Role::Color | Role::Drain | Role::Unused => true,
    }
}

/// Whether a column's cells prove a role.
pub(super) fn proves(table: &Assignment<'_>, role: Role, column: &Column) -> bool {
    let is_unknown = !column.heading.is_known();
    match role {
        // A total and a count give the size.
        Role::Size if table.is_settled(Role::Total) => false,
        Role::Size => (column.is_sized && column.is_size()) || (column.names_sizes && table.kind == TableKind::Btrfs),
        Role::Count => is_unknown && (column.mostly(is_times) || weighs_up_to_the_total(table, column)),
        // A lone `K`, `M` or `T` could be a name.
        Role::Unit => column.mostly(|cell| cell.len() > 1),
        // `swap` and `efi` are names as often as types, so the only column of text is no column of types.
        Role::Type => is_unknown && table.columns.iter().filter(|column| column.is_text()).count() > 1,
        // Where each row is one copy, the names must repeat.
        Role::Name => {
            column.is_text() && column.distinct_cells() == column.cells.len() && !table.is_settled(Role::Disk)
        }
        _ => false,
    }
}

/// Whether a column could have a role that nothing gives it: its heading is not known, or says too little.
pub(super) fn could_have(table: &Assignment<'_>, role: Role, column: &Column) -> bool {
    use Meaning::*;
    let is_unknown = !column.heading.is_known();
    let is_row_number = column.is_index() && numbers_the_rows(table, column);
    match role {
        Role::Name if table.columns.iter().any(Column::is_text) => column.is_text(),
        Role::Name => headings_of(table.kind, role).iter().any(|rank| column.has_any(rank)),
        // Any column could be one of these, so only a heading or the user makes a table a layout.
        Role::Disk | Role::Color => false,
        _ if is_row_number => false,
        Role::Size => (is_unknown && column.is_numeric) || column.is_size() || column.names_sizes || column.has(Share),
        Role::Demand => is_unknown || column.has_any(&[Count, Number, Total]),
        Role::Load => is_unknown || column.has_any(&[Capacity, Total]),
        _ => is_unknown,
    }
}

/// The claimants to a role, without those that cannot matter beside another: a size without a unit beside one with a
/// unit, and figures that another column has too.
pub(super) fn without_weaker(role: Role, columns: &[Column], mut claimants: Vec<usize>) -> Vec<usize> {
    let has_unit = |&at: &usize| columns[at].is_sized || columns[at].names_sizes;
    if role == Role::Size && claimants.iter().any(has_unit) {
        claimants.retain(has_unit);
        diskfit_core::sort::by_key(&mut claimants, |&at| columns[at].names_sizes);
    }
    let Some((&first, others)) = claimants.split_first() else { return claimants };
    let is_same = |&other: &usize| columns[other].repeats(&columns[first]);
    // Slots and a load limit can be equal, so equal figures make two columns the same only if they are sizes.
    if role == Role::Size && others.iter().all(is_same) { vec![first] } else { claimants }
}

/// The roles of three columns of a list of btrfs disks, if one is the product of the others. The figures cannot tell the
/// factors apart, so one of them must be known for a size or a count.
pub(super) fn product(columns: &[Column]) -> Option<Vec<(Role, usize)>> {
    let is_count = |it: &Column| it.is_count() || it.has(Meaning::Number);
    let is_factor = |&at: &usize| {
        let it = &columns[at];
        it.names_sizes
            || (it.is_numeric && (!it.heading.is_known() || it.is_size() || is_count(it) || it.has(Meaning::Total)))
    };
    let factors: Vec<usize> = (0..columns.len()).filter(is_factor).take(MOST_FACTORS).collect();
    let holds = |[each, count, total]: [&Column; 3]| {
        let is_told_apart = (each.is_size() && !count.is_size()) || (is_count(count) && total.is_size());
        count.is_whole()
            && is_told_apart
            && !is_count(each)
            && !is_count(total)
            && total.is_numeric
            && total.is_product_of(each, count)
    };
    for (&each, &count) in factors.iter().flat_map(|each| factors.iter().map(move |count| (each, count))) {
        let is_total =
            |&&total: &&usize| total != each && total != count && holds([each, count, total].map(|at| &columns[at]));
        if let Some(&total) = factors.iter().find(is_total).filter(|_| each != count) {
            // A size without a unit is worked out from the total, which has one.
            let size = (columns[each].is_sized || !columns[total].is_sized).then_some((Role::Size, each));
            return Some([(Role::Count, count), (Role::Total, total)].into_iter().chain(size).collect());
        }
    }
    None
}

/// The first of several columns numbers the rows if its figures rise.
fn numbers_the_rows(table: &Assignment<'_>, column: &Column) -> bool {
    let rises = column.numbers().zip(column.numbers().skip(1)).all(|(above, below)| above < below);
    rises && is_first_of_several(table, column)
}

fn is_first_of_several(table: &Assignment<'_>, column: &Column) -> bool {
    table.columns.len() > 1 && std::ptr::eq(column, &table.columns[0])
}

/// `3x` or `×3`.
pub(super) fn is_times(cell: &str) -> bool {
    Figure::parse(cell).is_some_and(|figure| Figure::TIMES.contains(&figure.suffix))
        || cell.strip_prefix(['x', '×']).is_some_and(|count| count.trim().parse::<u8>().is_ok_and(|n| n < 10))
}

/// Whether the sizes or loads, each times this column, add up to the table's own total, and do not without it.
fn weighs_up_to_the_total(table: &Assignment<'_>, counts: &Column) -> bool {
    let Some(main) = table.column(Role::Size).or(table.column(Role::Load)) else { return false };
    let weighted = main.values.iter().zip(&counts.values).filter_map(|(a, b)| Some((*a)? * (*b)?)).sum();
    let is_total = |sum: f64| main.stated_total.is_some_and(|total| (total - sum).abs() <= total * ROUNDING);
    is_total(weighted) && !is_total(main.numbers().sum())
}

/// Whether each total is a whole number of its row's size. So is a running total of equal disks, which counts nothing.
fn is_multiple(totals: &Column, sizes: &Column) -> bool {
    let pairs = || totals.values.iter().zip(&sizes.values).filter_map(|(total, each)| total.zip(*each));
    let adds_one =
        |((above, _), (total, each)): ((f64, f64), (f64, f64))| (total - above - each).abs() <= total * ROUNDING;
    let is_running = pairs().count() > 1 && pairs().zip(pairs().skip(1)).all(adds_one);
    !is_running
        && pairs().all(|(total, each)| total >= each && (total / each - (total / each).round()).abs() < ROUNDING)
}
