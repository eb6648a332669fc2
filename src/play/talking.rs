//! The pages of a talk: what can be said, bought and sold.

use super::{
    choices::{MenuEntry, trade_entries, with_keys},
    intents::Intent,
    ui_state::{Dialog, Pick},
};
use crate::{
    content::Label,
    seen::{Action, Seen, SeenReply, Serial},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TalkPage {
    Say,
    Buy,
    Sell,
}

/// Never empty.
pub fn talk_pages(seen: Seen, with: Serial) -> Vec<TalkPage> {
    let trades = seen.stock().is_some_and(|(trader, _)| trader == with);
    let says = (!trades || !seen.replies(with).is_empty()).then_some(TalkPage::Say);
    says.into_iter().chain([TalkPage::Buy, TalkPage::Sell].into_iter().filter(|_| trades)).collect()
}

pub(super) fn entries(seen: Seen, with: Serial, page: TalkPage) -> Vec<MenuEntry> {
    let entry = |SeenReply { reply, obstacle }| {
        let intent = match seen.choices_for_reply(&reply).filter(|_| Option::is_none(&obstacle)) {
            Some(_) => Intent::Open(Dialog::Pick(Pick::ForReply(with, reply.id.clone()))),
            None => Intent::Act(Action::Reply { id: reply.id.clone(), on: None }),
        };
        let price = if reply.price > 0 { format!("{} gold", reply.price) } else { String::new() };
        MenuEntry::plain(&*reply.text, intent).detail(price)
    };
    match page {
        TalkPage::Say => with_keys(seen.replies(with).into_iter().map(entry).collect(), 'a'..='z'),
        TalkPage::Buy | TalkPage::Sell => trade_entries(seen, with, page == TalkPage::Sell),
    }
}

pub(super) fn items_for_reply(seen: Seen, with: Serial, id: &Label) -> Vec<MenuEntry> {
    let reply = seen.replies(with).into_iter().find(|seen| seen.reply.id == *id);
    let items = reply.and_then(|offered| seen.choices_for_reply(&offered.reply)).unwrap_or_default();
    let reply_on = |item: Serial| Intent::Act(Action::Reply { id: id.clone(), on: Some(item) });
    items.into_iter().map(|item| MenuEntry::item(item.clone(), reply_on(item.serial))).collect()
}
