//! The module for the kind `btrfs`, with its planner.

diskfit_wasm::export_models!(diskfit_btrfs::Instance);
