// Dijkstra's algorithm twice: for the least time, and for the greatest width.
#include <algorithm>
#include <climits>
#include <cstdio>
#include <queue>
#include <vector>
using namespace std;

struct Street {
    int to, time, width;
};

int fastest(const vector<vector<Street>>& streets, int start, int end) {
    vector<int> best(streets.size(), INT_MAX);
    priority_queue<pair<int, int>, vector<pair<int, int>>, greater<>> queue;
    best[start] = 0;
    queue.push({0, start});
    while (!queue.empty()) {
        auto [time, place] = queue.top();
        queue.pop();
        if (place == end) break;
        if (time > best[place]) continue;
        for (const Street& street : streets[place]) {
            if (street.time != -1 && time + street.time < best[street.to]) {
                best[street.to] = time + street.time;
                queue.push({best[street.to], street.to});
            }
        }
    }
    return best[end];
}

int widest(const vector<vector<Street>>& streets, int start, int end) {
    vector<int> best(streets.size(), 0);
    priority_queue<pair<int, int>> queue;
    best[start] = INT_MAX;
    queue.push({INT_MAX, start});
    while (!queue.empty()) {
        auto [width, place] = queue.top();
        queue.pop();
        if (place == end) break;
        if (width < best[place]) continue;
        for (const Street& street : streets[place]) {
            if (min(width, street.width) > best[street.to]) {
                best[street.to] = min(width, street.width);
                queue.push({best[street.to], street.to});
            }
        }
    }
    return best[end];
}

int main() {
    int n, m, home, goal, tourists;
    while (scanf("%d %d %d %d %d", &n, &m, &home, &goal, &tourists) == 5 && n) {
        vector<vector<Street>> streets(n);
        while (m--) {
            int x, y, time, width;
            scanf("%d %d %d %d", &x, &y, &time, &width);
            streets[x].push_back({y, time, width});
            streets[y].push_back({x, time, width});
        }
        int walkers = min(tourists, widest(streets, goal, home) - 1);
        printf("%d %d\n", fastest(streets, home, goal), walkers);
    }
}
