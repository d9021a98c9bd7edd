// LEMON's matching algorithms as a benchmark peer.
//
//   lemon LIMIT match GRAPH
//   lemon LIMIT match GRAPH --maximize weight
//   lemon LIMIT match GRAPH --minimize weight --perfect
//   lemon LIMIT factor GRAPH --degrees B [--minimize weight]
//   lemon --version
//
// GRAPH is a DIMACS file without comments. The output is one line of JSON with
// the keys that edgecsp uses. The clock runs from the parsed edge list to the
// answer, and SIGALRM ends the process when it reaches LIMIT seconds.

#include <lemon/matching.h>
#include <lemon/smart_graph.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <exception>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace {

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<long long>;

struct EdgeList {
  int order = 0;
  std::vector<std::pair<int, int>> edges;
  std::vector<long long> weights;
};

EdgeList read_dimacs(const std::string &path, bool weighted) {
  std::ifstream file(path);
  std::string tag;
  std::string format;
  std::size_t size = 0;
  EdgeList input;
  file >> tag >> format >> input.order >> size;
  input.edges.resize(size);
  for (auto &[u, v] : input.edges) {
    file >> tag >> u >> v;
    --u;
    --v;
    if (weighted) {
      file >> input.weights.emplace_back();
    }
  }
  if (!file) {
    throw std::runtime_error("cannot read " + path);
  }
  return input;
}

void allocate(Graph &graph, int nodes, int edges) {
  graph.reserveNode(nodes);
  graph.reserveEdge(edges);
  for (int node = 0; node < nodes; ++node) {
    graph.addNode();
  }
}

void join(Graph &graph, int u, int v) {
  graph.addEdge(Graph::nodeFromId(u), Graph::nodeFromId(v));
}

void build_plain(Graph &graph, const EdgeList &input) {
  allocate(graph, input.order, static_cast<int>(input.edges.size()));
  for (const auto &[u, v] : input.edges) {
    join(graph, u, v);
  }
}

// Tutte's gadget graph, which has a perfect matching exactly when the input has
// a subgraph with all degrees `wanted`. A vertex of degree d becomes a node for
// each of its edges and d - wanted nodes joined to all of those.
void build_gadgets(Graph &graph, const EdgeList &input, int wanted) {
  std::vector<int> degree(input.order);
  for (const auto &[u, v] : input.edges) {
    ++degree[u];
    ++degree[v];
  }

  std::vector<int> next_port(input.order);
  int nodes = 0;
  int edges = static_cast<int>(input.edges.size());
  for (int vertex = 0; vertex < input.order; ++vertex) {
    if (degree[vertex] < wanted) {
      throw std::runtime_error("a vertex has too few edges");
    }
    next_port[vertex] = nodes;
    nodes += 2 * degree[vertex] - wanted;
    edges += degree[vertex] * (degree[vertex] - wanted);
  }
  allocate(graph, nodes, edges);
  for (int vertex = 0; vertex < input.order; ++vertex) {
    const int ports_end = next_port[vertex] + degree[vertex];
    for (int port = next_port[vertex]; port < ports_end; ++port) {
      for (int node = 0; node < degree[vertex] - wanted; ++node) {
        join(graph, port, ports_end + node);
      }
    }
  }
  for (const auto &[u, v] : input.edges) {
    join(graph, next_port[u]++, next_port[v]++);
  }
}

// The input's edges are the last of the graph. Any others weigh 0.
void set_weights(const Graph &graph, const EdgeList &input, int sign,
                 Weights &weights) {
  int edge = graph.edgeNum() - static_cast<int>(input.weights.size());
  for (const long long weight : input.weights) {
    weights[Graph::edgeFromId(edge++)] = sign * weight;
  }
}

std::string objective(long long value) {
  return R"("objective":{"value":)" + std::to_string(value) + "}";
}

// Prints the answer and the time, before any destructor runs.
void report(const std::string &answer,
            std::chrono::steady_clock::time_point start) {
  const std::chrono::duration<double> elapsed =
      std::chrono::steady_clock::now() - start;
  alarm(0);
  std::cout << '{' << answer << R"(,"seconds":{"solve":)" << elapsed.count()
            << "}}\n";
}

void run(const std::vector<std::string> &args) {
  if (args.size() == 2 && args[1] == "--version") {
    std::cout << "LEMON " LEMON_VERSION "\n";
    return;
  }
  const bool factor = args.size() >= 6 && args[2] == "factor";
  if (!factor && (args.size() < 4 || args[2] != "match")) {
    throw std::runtime_error("usage: see the top of lemon.cpp");
  }
  const bool heaviest = std::count(args.begin(), args.end(), "--maximize") > 0;
  const bool lightest = std::count(args.begin(), args.end(), "--minimize") > 0;
  const EdgeList input = read_dimacs(args[3], heaviest || lightest);

  alarm(std::stoi(args[1]));
  const auto start = std::chrono::steady_clock::now();
  Graph graph;
  if (factor) {
    build_gadgets(graph, input, std::stoi(args[5]));
  } else {
    build_plain(graph, input);
  }
  if (heaviest) {
    Weights weights(graph, 0);
    set_weights(graph, input, 1, weights);
    lemon::MaxWeightedMatching<Graph, Weights> matching(graph, weights);
    matching.run();
    report(objective(matching.matchingWeight()), start);
  } else if (lightest) {
    Weights weights(graph, 0);
    set_weights(graph, input, -1, weights);
    lemon::MaxWeightedPerfectMatching<Graph, Weights> matching(graph, weights);
    report(matching.run() ? objective(-matching.matchingWeight())
                          : R"("status":"unsat")",
           start);
  } else {
    lemon::MaxMatching<Graph> matching(graph);
    matching.run();
    const int size = matching.matchingSize();
    const std::string status = 2 * size == graph.nodeNum() ? "sat" : "unsat";
    report(factor ? R"("status":")" + status + '"'
                  : R"("size":)" + std::to_string(size),
           start);
  }
}

} // namespace

int main(int argc, char **argv) {
  try {
    run({argv, argv + argc});
    return 0;
  } catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
