// Binary search on the height, around Dijkstra's algorithm.
#include <climits>
#include <cstdio>
#include <queue>
#include <vector>
using namespace std;

struct Road {
    int to, length;
    long long height;
};

// The shortest distance over roads of at least this height, or -1.
int dijkstra(const vector<vector<Road>>& roads, int start, int end, long long height) {
    vector<int> distance(roads.size(), INT_MAX);
    priority_queue<pair<int, int>, vector<pair<int, int>>, greater<>> queue;
    distance[start] = 0;
    queue.push({0, start});
    while (!queue.empty()) {
        auto [travelled, city] = queue.top();
        queue.pop();
        if (city == end) return travelled;
        if (travelled > distance[city]) continue;
        for (const Road& road : roads[city]) {
            if (road.height >= height && travelled + road.length < distance[road.to]) {
                distance[road.to] = travelled + road.length;
                queue.push({distance[road.to], road.to});
            }
        }
    }
    return -1;
}

int main() {
    int cities, count;
    for (int number = 1; scanf("%d %d", &cities, &count) == 2 && cities; number++) {
        vector<vector<Road>> roads(cities + 1);
        while (count--) {
            int a, b, length;
            long long height;
            scanf("%d %d %lld %d", &a, &b, &height, &length);
            if (height == -1) height = LLONG_MAX;
            roads[a].push_back({b, length, height});
            roads[b].push_back({a, length, height});
        }
        int start, end, length = -1;
        long long low = 0, high;
        scanf("%d %d %lld", &start, &end, &high);
        while (low < high) {
            long long middle = high - (high - low) / 2;
            int found = dijkstra(roads, start, end, middle);
            if (found >= 0) {
                low = middle;
                length = found;
            } else {
                high = middle - 1;
            }
        }
        printf("%sCase %d:\n", number > 1 ? "\n" : "", number);
        if (length < 0)
            puts("cannot reach destination");
        else
            printf("maximum height = %lld\nlength of shortest route = %d\n", low, length);
    }
}
