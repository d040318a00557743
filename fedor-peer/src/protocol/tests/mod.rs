mod liar;
mod misconduct;
mod scene;
mod schedules;
mod wire;
mod world;

use crate::{Group, SecretKey};

pub(crate) fn key(seat: usize) -> SecretKey {
    SecretKey::from_bytes([seat as u8; 32])
}

/// Members `m00`, `m01` and so on, on these ports of this machine.
pub(crate) fn group_on(ports: impl IntoIterator<Item = u16>, rules: &str) -> Group {
    let mut text = format!("name = 'test'\nweights = [2, 1]\n{rules}\n");
    for (seat, port) in ports.into_iter().enumerate() {
        let key = key(seat).public();
        text += &format!(
            "[[members]]\nname = 'm{seat:02}'\nkey = '{key}'\naddress = '127.0.0.1:{port}'\n"
        );
    }
    text.parse().unwrap()
}

/// A group whose addresses are never called.
pub(crate) fn group(size: usize, rules: &str) -> Group {
    group_on(1..=size as u16, rules)
}
