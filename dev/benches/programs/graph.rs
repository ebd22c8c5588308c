use std::hint::black_box;

fn total_distance(graph: &[Vec<usize>], start: usize) -> i64 {
    let mut distances = vec![-1; graph.len()];
    distances[start] = 0;
    let mut queue = vec![start];
    let (mut total, mut head) = (0, 0);
    while let Some(&node) = queue.get(head) {
        let distance = distances[node];
        total += distance;
        for &next in &graph[node] {
            if distances[next] < 0 {
                distances[next] = distance + 1;
                queue.push(next);
            }
        }
        head += 1;
    }
    total
}

fn main() {
    let size = black_box(5000);
    let mut graph = Vec::new();
    let mut seed: usize = 1;
    for _ in 0..size {
        let mut neighbours = Vec::new();
        for _ in 0..6 {
            seed = seed * 48271 % 2_147_483_647;
            neighbours.push(seed % size);
        }
        graph.push(neighbours);
    }
    let total: i64 = (0..600).map(|start| total_distance(&graph, start)).sum();
    println!("{total}");
}
