//! Knows the files that a released `emberwick export` wrote, for as long as they are untouched.

/// The checksums of the base game's files in every release. Each is the CRC-32 of the text.
const RELEASED: [u32; 56] = [
    0x01e10258, 0x105d04b6, 0x147e02a0, 0x195c7f1e, 0x1f2975a4, 0x22ba2227, 0x231670c4, 0x23f7dd2b, 0x2cd4b837,
    0x2f3d756f, 0x314c9539, 0x399f022f, 0x3babca67, 0x410adc69, 0x4d4fa00e, 0x50f7d714, 0x52a21c63, 0x55f5302d,
    0x58a65e59, 0x59cd67f9, 0x5a2c3af7, 0x5aa16a4c, 0x745787ae, 0x7c24a2cf, 0x7cd1b31e, 0x7db14e9f, 0x7fbb68f4,
    0x89d3d1ac, 0x8ab4cbf2, 0x8edfc9bf, 0x93ae837b, 0x99592883, 0x9adbd764, 0x9d907210, 0x9fd7d7b5, 0xa3b3bddb,
    0xab3c62df, 0xb114d49c, 0xb1d6fffa, 0xb38378ea, 0xb733db9e, 0xb916fad6, 0xbab0c101, 0xbf9b96c3, 0xc62212b5,
    0xccb3f098, 0xd292591a, 0xda9f8dde, 0xdecaceb3, 0xdef2f490, 0xe83a32c1, 0xe8eddd56, 0xece1e981, 0xf0b86a77,
    0xf2b4ff76, 0xf99d21ff,
];

/// Such a file says nothing that its owner chose. As a mod it would only undo other mods and later corrections.
pub fn is_untouched_export(checksum: u32) -> bool {
    RELEASED.contains(&checksum)
}
