n: 1..10^5, m: 0..10^6
graph n, m:
    a, b: vertex, cost, capacity: 0..10^7-1
budget, wagon_cost, weight: 1..2^64-1
