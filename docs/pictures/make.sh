#!/usr/bin/env bash
# Makes the README's pictures in the real window, from the scripts beside this one. Needs Xvfb, xdotool and ImageMagick.
set -euo pipefail
cd "$(dirname "$0")"
cargo build
binary=${CARGO_TARGET_DIR:-../../target}/debug/emberwick
work=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -r "$work"' EXIT

Xvfb -noreset -displayfd 3 -fbdir "$work" -screen 0 1344x900x24 -nolisten tcp 3>"$work/display" 2>/dev/null &
until [ -s "$work/display" ]; do sleep 0.1; done
DISPLAY=":$(cat "$work/display")"
export DISPLAY WINIT_X11_SCALE_FACTOR=1
xdotool mousemove 1340 890

# open SCRIPT REDUCED_EFFECTS
open() {
    mkdir "$work/$1"
    echo "{\"hints\": false, \"reduced_effects\": $2}" >"$work/$1/settings.json"
    EMBERWICK_HOME="$work/$1" "$binary" --script "$1.ew" >/dev/null 2>&1 &
    game=$!
    sleep 5
    xdotool search --name ^Emberwick windowmove 0 0 windowsize 1280 720 windowfocus
    sleep 2
}

close() {
    kill "$game"
    wait "$game" || true
}

for name in hall storm morning; do
    open "$name" false
    convert "xwd:$work/Xvfb_screen0" -crop 1280x720+0+0 +repage -strip "$name.png"
    close
done

# Flicker would make every frame differ, and the file ten times the size.
open shutter true
frame=1000
for key in Shift_L Right s Right Right period period w Right Right Right s s Right Right Right; do
    xdotool key "$key"
    for _ in 1 2 3 4 5 6; do
        sleep 0.08
        cp "$work/Xvfb_screen0" "$work/$((frame++)).xwd"
    done
done
close
convert -delay 12 "$work"/*.xwd -crop 1280x588+0+0 +repage +dither -layers RemoveDups -layers Optimize shutter.gif
