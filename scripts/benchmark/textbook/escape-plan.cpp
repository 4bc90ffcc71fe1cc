// Dijkstra's algorithm on (system, time mod 2520), with the K + 1 earliest arrivals in each state.
#include <climits>
#include <cstdio>
#include <queue>
#include <vector>
using namespace std;

const int PERIOD = 2520;

struct Tunnel {
    int to, cycle, duration;
};

long long solve(const vector<vector<Tunnel>>& exits, int rank, int longest_wait) {
    int systems = exits.size(), finished = 0;
    // Each state has `rank` sorted entries. Only an arrival that gets among them is queued.
    vector<long long> earliest(systems * PERIOD * rank, LLONG_MAX);
    vector<int> expanded(systems * PERIOD);
    priority_queue<pair<long long, int>, vector<pair<long long, int>>, greater<>> queue;
    queue.push({0, 0});
    while (!queue.empty()) {
        auto [time, system] = queue.top();
        queue.pop();
        if (expanded[system * PERIOD + time % PERIOD]++ >= rank) continue;
        if (system == systems - 1 && ++finished == rank) return time;
        for (const Tunnel& tunnel : exits[system]) {
            long long departure = (time + tunnel.cycle - 1) / tunnel.cycle * tunnel.cycle;
            for (; departure <= time + longest_wait; departure += tunnel.cycle) {
                long long arrival = departure + tunnel.duration;
                long long* best = &earliest[(tunnel.to * PERIOD + arrival % PERIOD) * rank];
                int place = rank - 1;
                if (arrival >= best[place]) continue;
                for (; place > 0 && best[place - 1] > arrival; place--) best[place] = best[place - 1];
                best[place] = arrival;
                queue.push({arrival, tunnel.to});
            }
        }
    }
    return -1;
}

int main() {
    int n, m, k, t;
    for (int number = 1; scanf("%d %d %d %d", &n, &m, &k, &t) == 4 && n; number++) {
        vector<vector<Tunnel>> exits(n);
        while (m--) {
            int from, to, cycle, duration;
            scanf("%d %d %d %d", &from, &to, &cycle, &duration);
            exits[from].push_back({to, cycle, duration});
        }
        printf("Case %d: %lld\n", number, solve(exits, k + 1, t));
    }
}
