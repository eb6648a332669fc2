//! What the page gives the game in a browser. The other side is `web/host.js`.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = emberwickHost)]
extern "C" {
    pub fn read(name: &str) -> Option<String>;
    /// `None` removes it. It is stored a moment later, so a failure shows only in [`storage_failure`].
    pub fn write(name: &str, text: Option<&str>);
    #[wasm_bindgen(js_name = storageFailure)]
    pub fn storage_failure() -> Option<String>;
    /// Why what is stored may not stay.
    #[wasm_bindgen(js_name = storageRisk)]
    pub fn storage_risk() -> Option<String>;
    /// False while another tab has the run.
    #[wasm_bindgen(js_name = hasRun)]
    pub fn has_run() -> bool;
    /// `save` is called when [`save_after`] says so, and when the page is hidden or closed.
    #[wasm_bindgen(js_name = saveWith)]
    pub fn save_with(save: &Closure<dyn Fn()>);
    /// A later call puts it off, unless it was asked for at once.
    #[wasm_bindgen(js_name = saveAfter)]
    pub fn save_after(milliseconds: u32);
    pub fn download(name: &str, bytes: &[u8]);
    /// Lays the browser's file picker over a button, in CSS pixels; with no width, takes it away. What is picked
    /// arrives as if it had been dropped on the page.
    #[wasm_bindgen(js_name = placePicker)]
    pub fn place_picker(x: f32, y: f32, width: f32, height: f32, has_focus: bool);
    /// The `seed` of the page's address.
    pub fn seed() -> Option<String>;
    /// A line that a script printed.
    pub fn output(line: &str);
    /// The script that was last received has run to its end.
    pub fn finished();
    pub fn random() -> f64;
    /// Milliseconds since 1970.
    pub fn now() -> f64;
    /// `next` gives so many frames of the background. Samples come in pairs, left and right.
    #[wasm_bindgen(js_name = openSound)]
    pub fn open_sound(rate: u32, limiter: &[f32], limiter_span: f32, next: &Closure<dyn Fn(usize) -> Vec<f32>>);
    #[wasm_bindgen(js_name = playSound)]
    pub fn play_sound(samples: &[f32]);
    /// `report` is given a controller's number, its USB vendor, its buttons and its axes; with no buttons, it has gone.
    #[wasm_bindgen(js_name = watchPads)]
    pub fn watch_pads(report: &Closure<dyn FnMut(usize, u16, Vec<f32>, Vec<f32>)>);
    #[wasm_bindgen(js_name = setInRun)]
    pub fn set_in_run(is_in_run: bool);
    /// Whether the page has loaded itself again in the middle of a run, to get its picture back.
    #[wasm_bindgen(js_name = wasInRun)]
    pub fn was_in_run() -> bool;
    /// Says where the text field that has the keyboard is, in CSS pixels; with no width, that none has.
    #[wasm_bindgen(js_name = placeField)]
    pub fn place_field(x: f32, y: f32, width: f32, height: f32);
    #[wasm_bindgen(js_name = canFillScreen)]
    pub fn can_fill_screen() -> bool;
    #[wasm_bindgen(js_name = toggleFullScreen)]
    pub fn toggle_full_screen();
    /// One that is fetched after the game has started, if it has come.
    #[wasm_bindgen(js_name = lateFont)]
    pub fn late_font(name: &str) -> Option<Vec<u8>>;
    pub fn started();
    pub fn crashed(message: &str, replay: &str);
    /// `wake` is called whenever there is something to receive.
    pub fn listen(wake: &Closure<dyn Fn()>);
    pub fn receive() -> Option<Delivery>;
    /// A content file that `cargo web` has served, or that has gone.
    #[wasm_bindgen(js_name = receiveServed)]
    pub fn receive_served() -> Option<Delivery>;
}

#[wasm_bindgen]
extern "C" {
    pub type Delivery;
    /// "dropped" or "script"; or, with no file, "storage" when its state has changed and "fonts" when they have come.
    #[wasm_bindgen(method, getter)]
    pub fn kind(this: &Delivery) -> String;
    /// For a served file, its folder's place in the load order.
    #[wasm_bindgen(method, getter)]
    pub fn root(this: &Delivery) -> u32;
    #[wasm_bindgen(method, getter)]
    pub fn path(this: &Delivery) -> String;
    /// As messages show it.
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &Delivery) -> String;
    /// `None` for a served file that has gone.
    #[wasm_bindgen(method, getter)]
    pub fn bytes(this: &Delivery) -> Option<Vec<u8>>;
}
