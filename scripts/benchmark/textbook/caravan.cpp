// For each number of wagons, a binary search on the capacity around Kruskal's algorithm.
#include <algorithm>
#include <cstdio>
#include <numeric>
#include <vector>
using namespace std;
using Amount = unsigned long long;

struct Road {
    int a, b, cost, capacity;
};

vector<int> parent, members;

int root(int city) { return parent[city] == city ? city : parent[city] = root(parent[city]); }

// Whether the money connects all cities by roads of at least this capacity.
bool affordable(int cities, const vector<Road>& roads, int capacity, Amount money) {
    parent.resize(cities + 1);
    iota(parent.begin(), parent.end(), 0);
    members.assign(cities + 1, 1);
    Amount cost = 0;
    int missing = cities - 1;
    for (const Road& road : roads) {
        if (missing == 0) break;
        if (road.capacity < capacity) continue;
        int a = root(road.a), b = root(road.b);
        if (a == b) continue;
        if (members[a] < members[b]) swap(a, b);
        parent[b] = a;
        members[a] += members[b];
        cost += road.cost;
        missing--;
    }
    return missing == 0 && cost <= money;
}

int main() {
    int cities, count;
    scanf("%d %d", &cities, &count);
    vector<Road> roads(count);
    for (Road& road : roads) scanf("%d %d %d %d", &road.a, &road.b, &road.cost, &road.capacity);
    Amount budget, wagon_cost, weight, best_load = 0;
    scanf("%llu %llu %llu", &budget, &wagon_cost, &weight);
    sort(roads.begin(), roads.end(), [](const Road& x, const Road& y) { return x.cost < y.cost; });
    for (Amount wagons = 1; wagons <= 10 && wagons <= budget / wagon_cost; wagons++) {
        int low = 0, high = 9999999;
        while (low < high) {
            int middle = (low + high + 1) / 2;
            if (affordable(cities, roads, middle, budget - wagons * wagon_cost))
                low = middle;
            else
                high = middle - 1;
        }
        best_load = max(best_load, cities == 1 ? weight : wagons * low);
    }
    if (best_load == 0)
        puts("-1");
    else
        printf("%llu\n", (weight - 1) / best_load + 1);
}
