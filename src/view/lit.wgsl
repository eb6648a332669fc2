// Draws a tile from the atlas, lit by the light texture.

#import bevy_ecs_tilemap::common::tilemap_data
#import bevy_ecs_tilemap::vertex_output::MeshVertexOutput

@group(3) @binding(0) var atlas: texture_2d<f32>;
@group(3) @binding(1) var light_texture: texture_2d<f32>;
@group(3) @binding(2) var light_sampler: sampler;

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
    // A level is one chunk. Its rows count upward, and the light texture's count downward.
    let size = vec2<f32>(textureDimensions(light_texture));
    let cell = vec2(f32(in.storage_position.x), size.y - 1.0 - f32(in.storage_position.y));
    let light = textureSampleLevel(light_texture, light_sampler, (cell + (pixel + 0.5) / TILE) / size, 0.0);
    // Alpha is how far the place is known. The picture fades out within the last known cell.
    let shine = light.rgb * HEADROOM / max(light.a, 0.01);
    let fade = smoothstep(0.46, 0.9, light.a);

    // Colours drain in dim light, and give way to the colour of a strong tint.
    let strongest = max(shine.r, max(shine.g, shine.b));
    let tint = 1.0 - min(shine.r, min(shine.g, shine.b)) / max(strongest, 0.01);
    let vivid = smoothstep(0.28, 0.75, max(shine.r, max(shine.g, shine.b * 0.7)));
    let grey = vec3(dot(paint.rgb, vec3(0.3, 0.55, 0.15)));
    let albedo = mix(grey, paint.rgb, mix(0.3, 1.0 - 0.4 * tint, vivid));
    // A little haze lets a coloured light show on ground that has none of its colour.
    let color = (albedo + tint * vivid * min(0.6 * grey, vec3(0.03))) * shine * shine * fade;
    return vec4(color + DARK, paint.a);
#endif
}
