//! The console that Windows opens for a program that is started by a click.
//!
//! The game stays a console program, so that a shell waits for its subcommands and has their output and status.

use windows_sys::Win32::{
    System::Console::{FreeConsole, GetConsoleProcessList, STD_ERROR_HANDLE, STD_OUTPUT_HANDLE, SetStdHandle},
    UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW},
};

/// Whether no shell shares it, so that it will close with the game.
fn is_own() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the length is that of the buffer.
    unsafe { GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 }
}

pub fn close_if_own() {
    use std::io::IsTerminal;
    if !is_own() {
        return;
    }
    let streams =
        [(STD_OUTPUT_HANDLE, std::io::stdout().is_terminal()), (STD_ERROR_HANDLE, std::io::stderr().is_terminal())];
    // SAFETY: neither call takes memory. The handles are cleared first, since their numbers could be given to files.
    unsafe {
        for (stream, _) in streams.into_iter().filter(|(_, is_console)| *is_console) {
            SetStdHandle(stream, std::ptr::null_mut());
        }
        FreeConsole();
    }
}

/// For last words, when nothing is left to print them to.
pub fn show_if_closed(words: &str) {
    use std::os::windows::io::AsRawHandle;
    if std::io::stderr().as_raw_handle().is_null() {
        let wide = |text: &str| Vec::from_iter(text.encode_utf16().chain([0]));
        let (words, title) = (wide(words), wide("Emberwick"));
        // SAFETY: both texts end in a nought, and outlive the call.
        unsafe { MessageBoxW(std::ptr::null_mut(), words.as_ptr(), title.as_ptr(), MB_ICONERROR) };
    }
}
