//! The module for the kind `stripes`, and for pools of the kind `btrfs` that need no plan.

diskfit_wasm::export_models!(diskfit_btrfs::EmptyPool, diskfit_btrfs::stripes::Instance);
