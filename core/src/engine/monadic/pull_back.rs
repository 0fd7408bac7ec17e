//! From a run of the abstraction and a letter for each of its steps, each over a domain of its own, to one word.
//!
//! The run's elements are duplicated until each element of each letter is the image of one with its type, and the
//! letters are pulled back along those maps. Without equality, numbers and rigid symbols of higher arity no sentence
//! can tell the copies apart; the replay has the last word on the rest.

use super::interface::{Interface, Type, element_number};
use crate::logic::{Args, Expr, Map, Sort, Store};
use crate::model::{Structure, Word, tuples};

/// For each sort, and each element of the new word, the number of its image.
type Images = Map<Sort, Vec<usize>>;

/// The type of each element in one step.
struct Typing {
    in_run: Vec<Type>,
    in_letter: Vec<Type>,
}

pub fn pull_back(store: &mut Store, interface: &Interface, run: &Word, letters: &[Word]) -> Word {
    let mut word = Word::default().with_length(letters.len());
    let (mut in_run, mut in_letters) = (Images::default(), vec![Images::default(); letters.len()]);
    for &sort in interface.predicates.keys() {
        let mut typings = Vec::new();
        for (step, letter) in letters.iter().enumerate() {
            let (in_run, in_letter) =
                (interface.types(store, run, step, sort), interface.types(store, letter, 0, sort));
            typings.push(Typing { in_run, in_letter });
        }
        let copies = enough_copies(run.size(store, sort).unwrap_or(1), &typings);
        // Each rigid constant gets an element of its own, and these come first.
        let images_in = |word: &Word, others: Vec<usize>| -> Vec<usize> {
            interface.constants(store, word, sort).into_iter().map(|(_, element)| element).chain(others).collect()
        };
        for ((typing, letter), images) in typings.iter().zip(letters).zip(&mut in_letters) {
            images.insert(sort, images_in(letter, spread(&copies, typing)));
        }
        in_run.insert(sort, images_in(run, copies));
        word.sizes.insert(sort, in_run[&sort].len());
    }
    for ((letter, images), step) in letters.iter().zip(&in_letters).zip(&mut word.steps) {
        copy_along(store, &letter.steps[0], images, step);
    }
    copy_along(store, &letters[0].rigid, &in_letters[0], &mut word.rigid);
    let mut from_the_run = run.rigid.clone();
    from_the_run.retain(|symbol| store.symbol(symbol).is_predicate());
    copy_along(store, &from_the_run, &in_run, &mut word.rigid);
    for &sort in interface.predicates.keys() {
        for (number, (constant, _)) in interface.constants(store, run, sort).into_iter().enumerate() {
            word.rigid.set(constant.symbol, &[], store.element(sort, number));
        }
    }
    word
}

/// The run's elements, some of them repeated, so that in every step there are as many of each type as the letter has.
fn enough_copies(size: usize, typings: &[Typing]) -> Vec<usize> {
    let mut copies: Vec<usize> = (0..size).collect();
    for Typing { in_run, in_letter } in typings {
        for wanted in in_letter {
            let Some(original) = in_run.iter().position(|own| own == wanted) else { continue };
            let needed = in_letter.iter().filter(|other| *other == wanted).count();
            let present = copies.iter().filter(|&&copy| in_run[copy] == *wanted).count();
            copies.extend(std::iter::repeat_n(original, needed.saturating_sub(present)));
        }
    }
    copies
}

/// For each copy, the least used of the letter's elements with its type, so that none is left out.
fn spread(copies: &[usize], Typing { in_run, in_letter }: &Typing) -> Vec<usize> {
    let (mut uses, mut images) = (vec![0; in_letter.len()], Vec::new());
    for &copy in copies {
        let alike = (0..in_letter.len()).filter(|&element| in_letter[element] == in_run[copy]);
        let image = alike.min_by_key(|&element| uses[element]).unwrap_or(0);
        uses[image] += 1;
        images.push(image);
    }
    images
}

/// Gives each tuple of new elements the facts of its image.
fn copy_along(store: &mut Store, source: &Structure, images: &Images, target: &mut Structure) {
    let mut preimages = |value: Expr| match images.get(&store.sort(value)) {
        Some(image) => {
            let (sort, number) = (store.sort(value), element_number(store, value));
            (0..image.len()).filter(|&new| image[new] == number).map(|new| store.element(sort, new)).collect()
        }
        None => vec![value],
    };
    for ((symbol, args), &result) in &source.facts {
        let choices: Vec<Vec<Expr>> = args.iter().map(|&arg| preimages(arg)).collect();
        if let Some(&result) = preimages(result).first() {
            tuples(&choices).for_each(|args: Args| target.set(*symbol, &args, result));
        }
    }
    target.definitions.extend(source.definitions.clone());
}
