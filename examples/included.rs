//! `include_mool!`: the classes of petition.mool, called from Rust threads.

mool::include_mool!("examples/petition.mool");

fn campaign(campaigners: usize, days: i64) -> Petition<petition::Published> {
    let petition = Petition::new().set_title("More trees").set_deadline(days).publish();
    std::thread::scope(|threads| {
        for _ in 0..campaigners {
            // A shared state is `Clone`, and a linear one is `Send`.
            let campaigner = Campaigner::new(petition.clone());
            threads.spawn(|| campaigner.canvass());
        }
    });
    petition
}

fn main() {
    let petition = campaign(4, 30);
    println!("{}: {} signatures", petition.title(), petition.signatures());
}

#[test]
fn no_signature_is_lost() {
    assert_eq!(campaign(4, 1000).signatures(), 4000);
}
