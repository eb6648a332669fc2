// Shapes a sheet of liquid or gas with moving noise, at the pixels of the art, and lights it as the map is lit.

#import bevy_sprite::mesh2d_vertex_output::VertexOutput

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> motion: vec4<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var matter_texture: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var smooth_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var glow_texture: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var waver_texture: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var ground_texture: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var ground_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var<uniform> period: vec4<f32>;

const TILE: f32 = 16.0;
const HEADROOM: f32 = 1.5;

fn hash(at: vec2<f32>) -> f32 {
    var mixed = fract(at.xyx * vec3(0.1271, 0.1137, 0.1543));
    mixed += dot(mixed, mixed.yzx + 27.19);
    return fract((mixed.x + mixed.y) * mixed.z);
}

fn noise(at: vec2<f32>) -> f32 {
    let corner = floor(at);
    let within = smoothstep(vec2(0.0), vec2(1.0), at - corner);
    let top = mix(hash(corner), hash(corner + vec2(1.0, 0.0)), within.x);
    return mix(top, mix(hash(corner + vec2(0.0, 1.0)), hash(corner + 1.0), within.x), within.y);
}

// Tongues that rise, in the few bands of a drawn flame.
fn flames(at: vec2<f32>, time: f32, strength: f32) -> vec4<f32> {
    let licks = 0.6 * noise(vec2(at.x * 3.2, at.y * 1.7 + time * 3.0)) + 0.4 * noise(vec2(at.x * 6.5, at.y * 3.6 + time * 5.5));
    let heat = floor((licks * 1.3 + strength * 0.75 - 0.62) * 6.0) / 6.0;
    let color = mix(mix(vec3(0.5, 0.03, 0.01), vec3(1.0, 0.3, 0.02), smoothstep(0.0, 0.45, heat)), vec3(1.0, 0.85, 0.3), smoothstep(0.45, 0.95, heat));
    return vec4(color, step(0.0, heat) * smoothstep(0.08, 0.3, strength) * 0.88);
}

@fragment
fn fragment(in: VertexOutput) -> @location(0) vec4<f32> {
    let size = vec2<f32>(textureDimensions(matter_texture));
    let at = (floor(in.uv * size * TILE) + 0.5) / TILE;
    // Looked up a little off, so that the edges of the cells do not show.
    let off = (at + 0.5 * (vec2(noise(at * 1.3), noise(at * 1.3 + 17.0)) - 0.5)) / size;
    let matter = textureSampleLevel(matter_texture, smooth_sampler, off, 0.0);
    if matter.a < 0.02 {
        discard;
    }
    let time = motion.z;
    let glow = textureSampleLevel(glow_texture, smooth_sampler, off, 0.0);
    let waver = textureSampleLevel(waver_texture, smooth_sampler, at / size, 0.0);
    let ground = textureSampleLevel(ground_texture, ground_sampler, at / period.xy, 0.0);
    let shine = mix(ground.rgb * HEADROOM * 2.0 * waver.r, vec3(1.0), min(glow.r / matter.a, 1.0) * 0.7);
    let paint = pow(matter.rgb / matter.a, vec3(2.2));
    // Some of its own colour shows in any light, so that two gases can be told apart by a torch.
    let lit = mix(shine * shine, vec3(dot(shine * shine, vec3(0.33))), 0.55);
    let density = matter.a - glow.g * 0.7;

    var color: vec4<f32>;
    if motion.w > 0.5 {
        let blown = at - motion.xy;
        let curl = vec2(noise(blown * 0.7 + time * 0.21), noise(blown * 0.7 + 9.0 - time * 0.17));
        let billow = 0.65 * noise(blown * 1.1 + curl * 1.8) + 0.35 * noise(blown * 2.9 + curl * 3.0 + time * 0.3);
        let body = smoothstep(0.02, 1.0, density * (0.35 + 1.2 * billow));
        // Light is scattered back, so a beam stands out as a shaft.
        color = vec4((paint * (lit + 0.1) + 0.12 * shine * shine * lit) * (0.5 + 0.7 * billow), 0.72 * body);
    } else {
        let depth = matter.a + 0.16 * (noise(at * 2.3 + 0.2 * sin(time * 0.9)) - 0.5);
        let swell = noise(vec2(at.x * 1.6 + time * 0.35, at.y * 4.0)) + noise(vec2(at.x * 2.4 - time * 0.45, at.y * 5.0 + 7.0));
        let glint = step(1.42, swell) * 0.5 - step(swell, 0.55) * 0.25;
        let rim = step(depth, 0.4);
        let surface = paint * (1.0 + glint) + (max(glint, 0.0) * 0.25 + rim * 0.22) * sqrt(paint) + ground.a * 0.35 * step(1.25 - 0.5 * ground.a, swell);
        let is_pool = step(0.33, depth);
        // Too little to pool only darkens the ground.
        color = mix(vec4(paint * lit * 0.3, depth * 1.1), vec4(surface * lit, 0.5 + 0.36 * smoothstep(0.45, 1.0, depth)), is_pool);
        color.a *= step(0.5, textureSampleLevel(waver_texture, smooth_sampler, (floor(at) + 0.5) / size, 0.0).b);
    }
    let fire = flames(at, time, glow.g);
    let alpha = fire.a + max(color.a, 0.0) * (1.0 - fire.a);
    return vec4(mix(color.rgb, fire.rgb, fire.a / max(alpha, 0.001)), alpha * smoothstep(0.46, 0.9, waver.a));
}
