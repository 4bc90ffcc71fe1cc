repeat until 0 0 0 0 or end:
    N: 1..100, M: 0..500, K: 0..9, T: 0..100
    graph N, M, directed:
        U, V: vertex from 0, C: 1..10, W: 1..10^6
