// Depth-first search for every route within the distance, then a sort.
#include <algorithm>
#include <cstdio>
#include <vector>
using namespace std;

vector<vector<pair<int, long long>>> roads;
vector<pair<int, vector<int>>> routes;
vector<int> path;
bool visited[21];
int destination, limit;

void search(int village, int distance) {
    path.push_back(village);
    visited[village] = true;
    if (village == destination) {
        routes.push_back({distance, path});
    } else {
        for (auto [next, length] : roads[village])
            if (!visited[next] && length <= limit - distance) search(next, distance + length);
    }
    visited[village] = false;
    path.pop_back();
}

int main() {
    int villages, count, start;
    for (int number = 1; scanf("%d %d", &villages, &count) == 2 && villages != -1; number++) {
        roads.assign(villages + 1, {});
        while (count--) {
            int a, b;
            long long length;
            scanf("%d %d %lld", &a, &b, &length);
            roads[a].push_back({b, length});
            roads[b].push_back({a, length});
        }
        scanf("%d %d %d", &start, &destination, &limit);
        routes.clear();
        search(start, 0);
        sort(routes.begin(), routes.end());
        printf("%sCase %d:\n", number > 1 ? "\n" : "", number);
        if (routes.empty()) puts(" NO ACCEPTABLE TOURS");
        for (const auto& [distance, route] : routes) {
            printf(" %d:", distance);
            for (int village : route) printf(" %d", village);
            putchar('\n');
        }
    }
}
