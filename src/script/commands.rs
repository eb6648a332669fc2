//! The commands and their words. To add one, add a line here and an arm in `run.rs`.

use crate::content::did_you_mean;

macro_rules! commands {
    ($($variant:ident = $word:literal,)*) => {
        #[derive(Clone, Copy)]
        pub(super) enum Command { $($variant,)* }

        /// Of two words equally like a misspelt one, the earlier is suggested.
        const COMMANDS: &[(&str, Command)] = &[$(($word, Command::$variant),)*];
    };
}

commands! {
    Arena = "arena",
    Give = "give",
    Place = "place",
    Spawn = "spawn",
    Set = "set",
    Time = "time",
    Weather = "weather",
    Identify = "identify",
    Curse = "curse",
    Depth = "depth",
    Status = "status",
    Goto = "goto",
    Move = "move",
    Wait = "wait",
    Get = "get",
    Drop = "drop",
    Use = "use",
    Equip = "equip",
    Unequip = "unequip",
    Throw = "throw",
    Combine = "combine",
    Put = "put",
    Take = "take",
    Buy = "buy",
    Sell = "sell",
    Call = "call",
    Explore = "explore",
    Descend = "descend",
    Ascend = "ascend",
    Rest = "rest",
    Travel = "travel",
    Shoot = "fire",
    Close = "close",
    Choose = "choose",
    Load = "load",
    Save = "save",
    Restore = "restore",
    Print = "print",
    Expect = "expect",
    Seed = "seed",
    Content = "content",
    Rules = "rules",
    Luck = "luck",
    Upgrade = "upgrade",
    Affix = "affix",
    Ability = "ability",
    Shutter = "shutter",
    Pour = "pour",
    Wind = "wind",
    Surge = "surge",
    Leap = "leap",
    Calling = "calling",
    Learn = "learn",
    Reply = "reply",
    Challenge = "challenge",
    Vault = "vault",
    Grant = "grant",
    Strict = "strict",
    Refused = "refused",
}

impl Command {
    pub(super) fn words() -> impl Iterator<Item = &'static str> {
        COMMANDS.iter().map(|&(word, _)| word)
    }

    pub(super) fn parse(word: &str) -> Result<Command, String> {
        match COMMANDS.iter().find(|(known, _)| *known == word) {
            Some(&(_, command)) => Ok(command),
            None => Err(format!("unknown command `{word}`{}", did_you_mean(word, Command::words()))),
        }
    }
}
