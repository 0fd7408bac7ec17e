//! A graph for each step.

use super::*;

fn drawn(source: &str, steps: &str, toggled: &[&str]) -> Scenes {
    let (found, signature) = (inspected(source, steps), reading(source).signature);
    let toggled: Vec<String> = toggled.iter().map(|name| name.to_string()).collect();
    Story::of_word(&signature, &found.word, &found.runs).scenes(&signature, &found.background, &toggled).unwrap()
}

fn lettered(scene: &Scene) -> Vec<String> {
    let text = |lines: &Lettering| lines.iter().map(|(_, text)| &**text).collect::<Vec<_>>().join(" ");
    scene.shapes.iter().chain([&scene.beside]).map(text).collect()
}

const SOURCE: &str = "sort N  sort M = {on, off}  pred up(N), link(N, N), via(N, N, N), tick  fun mode(N): M
    rigid pred less(N, N)  check sat(tick | exists a, b . up(a) | link(a, b) | via(a, b, a) | less(a, b) | mode(a) = on)";

#[test]
fn all_steps_share_their_nodes_and_arrows_and_mark_what_changes() {
    let word = "domain N = {a, b}  step up(a), link(a, b), tick  step up(a), via(b, b, a), mode(b) = on  step";
    let scenes = drawn(SOURCE, word, &[]);
    assert_eq!(lettered(&scenes.scenes[0]), ["up", "", "link", "", "tick"]);
    assert_eq!(lettered(&scenes.scenes[1]), ["up", "+ mode = on", "− link", "+ via(·, b, ·)", "− tick"]);
    assert_eq!(scenes.scenes[2].shapes[0], [(Change::Removed, "− up".to_string())]);
    assert!(scenes.dot.contains("n0 -> n1 [id=\"shape-2\"") && scenes.dot.contains("n1 -> n0 [id=\"shape-3\""));
    assert_eq!(drawn(SOURCE, word, &["link"]).scenes[0].shapes.len(), 3);
}

#[test]
fn a_rigid_order_is_told_and_a_cycle_is_drawn() {
    let with = |rigid: &str| drawn(SOURCE, &format!("domain N = {{a, b, c}}  rigid {rigid}  step"), &[]);
    let order = with("less(c, a), less(c, b), less(a, b)");
    assert_eq!((&order.rigid[..], order.scenes[0].shapes.len()), (&["less orders c, a, b".to_string()][..], 3));
    let cycle = with("less(a, b), less(b, c), less(c, a)");
    assert_eq!((cycle.rigid.len(), cycle.scenes[0].shapes.len()), (0, 6));
}

#[test]
fn a_counterexample_to_induction_has_two_states_and_its_action() {
    let source = format!("{RING} check inductive(ring, alone)");
    let signature = reading(&source).signature;
    let scenes =
        Story::of_induction(&signature, "ring", &report(&source).offence).scenes(&signature, &[], &[]).unwrap();
    let [before, after] = &scenes.scenes[..] else { panic!("{scenes:?}") };
    assert!(before.reached_by.is_none() && after.reached_by.as_ref().unwrap().starts_with("take("));
    assert!(lettered(after).contains(&"+ token".into()) && lettered(after).contains(&"− sent".into()));
}
