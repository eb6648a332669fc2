//! The base content is embedded, so a file added to `assets/` must trigger a rebuild.

fn main() {
    println!("cargo::rerun-if-changed=assets");
}
