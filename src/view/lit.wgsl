// Draws a tile from the atlas, lit by the textures of `light/mod.rs`.

#import bevy_ecs_tilemap::common::tilemap_data
#import bevy_ecs_tilemap::vertex_output::MeshVertexOutput

@group(3) @binding(0) var atlas: texture_2d<f32>;
// For what lies flat this is `waver`, and for what stands it is `cells`.
@group(3) @binding(1) var coarse_texture: texture_2d<f32>;
@group(3) @binding(2) var coarse_sampler: sampler;
@group(3) @binding(3) var ground_texture: texture_2d<f32>;
@group(3) @binding(4) var ground_sampler: sampler;
// The cells after which the ground texture repeats, and how many rows below its own a standing tile's light is.
@group(3) @binding(5) var<uniform> placing: vec4<f32>;

const TILE: f32 = 16.0;
const ATLAS_COLUMNS: i32 = 64;
const HEADROOM: f32 = 1.5;
const DARK: vec3<f32> = vec3(0.0027, 0.0027, 0.0066);

@fragment
fn fragment(in: MeshVertexOutput) -> @location(0) vec4<f32> {
    // Whole texels are loaded, so no neighbour in the atlas can bleed in as a seam.
    let pixel = clamp(floor(in.uv.zw * TILE), vec2(0.0), vec2(TILE - 1.0));
    let corner = vec2(in.tile_id % ATLAS_COLUMNS, in.tile_id / ATLAS_COLUMNS) * i32(TILE);
    let paint = textureLoad(atlas, corner + vec2<i32>(pixel), 0);
#ifdef UNLIT
    return paint;
#else
    // A level is one chunk. Its rows count upward, and the textures' count downward.
    let size = vec2<f32>(textureDimensions(coarse_texture));
    let cell = vec2(f32(in.storage_position.x), size.y - 1.0 - f32(in.storage_position.y));
    let at = cell + (pixel + 0.5) / TILE;
#ifdef STANDING
    // It is lit evenly from top to bottom, and across by the cells on either side.
    let coarse = textureSampleLevel(coarse_texture, coarse_sampler, vec2(at.x, cell.y + 0.5 + placing.z) / size, 0.0);
    let shine = coarse.rgb * HEADROOM / max(coarse.a, 0.01);
    let fade = smoothstep(0.3, 0.7, coarse.a);
    let glint = 0.0;
#else
    let coarse = textureSampleLevel(coarse_texture, coarse_sampler, at / size, 0.0);
    let ground = textureSampleLevel(ground_texture, ground_sampler, at / placing.xy, 0.0);
    let shine = ground.rgb * HEADROOM * 2.0 * coarse.r;
    // The picture fades out within the last known cell.
    let fade = smoothstep(0.46, 0.9, coarse.a);
    // Each row of pixels has dashes of its own, which slide one way or the other.
    let row = floor(at.y * TILE);
    let dash = fract(at.x * 1.7 + row * row * 0.173 + coarse.g * 4.0 * (fract(row * 0.5) * 4.0 - 1.0));
    let glint = ground.a * (0.06 + 0.3 * step(dash, ground.a * 0.75));
#endif

    // Colours drain in dim light, wholly in what is only remembered, and give way to the colour of a strong tint.
    let strongest = max(shine.r, max(shine.g, shine.b));
    let tint = 1.0 - min(shine.r, min(shine.g, shine.b)) / max(strongest, 0.01);
    let vivid = smoothstep(0.26, 0.7, max(shine.r, max(shine.g, shine.b * 0.6)));
    let grey = vec3(dot(paint.rgb, vec3(0.3, 0.55, 0.15)));
    let albedo = mix(grey, paint.rgb, mix(0.08, 1.0 - 0.4 * tint, vivid));
    // A little haze lets a coloured light show on ground that has none of its colour.
    let color = (albedo + tint * vivid * min(0.7 * grey, vec3(0.05)) + glint) * shine * shine * fade;
    return vec4(color + DARK, paint.a);
#endif
}
