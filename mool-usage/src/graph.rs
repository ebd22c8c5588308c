//! Strongly connected components, without recursion.

/// Numbers the components of a graph so that no edge leads to a higher number.
pub fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    const UNSET: usize = usize::MAX;
    let mut entered = vec![UNSET; successors.len()];
    let mut lowest = vec![UNSET; successors.len()];
    let mut component = vec![UNSET; successors.len()];
    let mut open = Vec::new();
    let mut clock = 0;
    let mut count = 0;
    for root in 0..successors.len() {
        let mut path = Vec::from_iter((entered[root] == UNSET).then_some((root, 0)));
        while let Some((node, edge)) = path.pop() {
            if edge == 0 {
                (entered[node], lowest[node]) = (clock, clock);
                clock += 1;
                open.push(node);
            }
            if let Some(&next) = successors[node].get(edge) {
                path.push((node, edge + 1));
                if entered[next] == UNSET {
                    path.push((next, 0));
                } else if component[next] == UNSET {
                    lowest[node] = lowest[node].min(entered[next]);
                }
                continue;
            }
            if let Some(&(parent, _)) = path.last() {
                lowest[parent] = lowest[parent].min(lowest[node]);
            }
            if lowest[node] == entered[node] {
                while let Some(member) = open.pop() {
                    component[member] = count;
                    if member == node {
                        break;
                    }
                }
                count += 1;
            }
        }
    }
    component
}

/// The nodes, each after all that it leads to outside its own component.
pub fn successors_first(component: &[usize]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..component.len()).collect();
    order.sort_by_key(|&node| component[node]);
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_is_one_component_above_what_it_leads_to() {
        let component = components(&[vec![1], vec![2], vec![1, 3], vec![]]);
        assert_eq!(component, [2, 1, 1, 0]);
        assert_eq!(successors_first(&component), [3, 1, 2, 0]);
    }
}
