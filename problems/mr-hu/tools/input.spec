# The statement also promises a drive from h to g, which only the validator checks.
# Its bound on m is garbled; 10^5 is the likely one.
repeat until 0 0 0 0 0 or end:
    n: 2..10^4, m: 1..10^5, h, g: 0..n-1, p: 1..10^4
    require h != g
    graph n, m, simple:
        x, y: vertex from 0, t: -1 | 1..10^4, w: 1..10^4
        require x < y
