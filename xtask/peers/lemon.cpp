// LEMON's MaxMatching as a benchmark peer.
//
//   lemon LIMIT match GRAPH                the size of a maximum matching
//   lemon LIMIT factor GRAPH --degrees B   has a subgraph all degrees B?
//   lemon --version
//
// GRAPH is a DIMACS file without comments. The output is one line of JSON with
// the keys that edgecsp uses. The clock runs from the parsed edge list to the
// answer, and SIGALRM ends the process when it reaches LIMIT seconds.

#include <lemon/matching.h>
#include <lemon/smart_graph.h>
#include <unistd.h>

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

struct EdgeList {
  int order = 0;
  std::vector<std::pair<int, int>> edges;
};

EdgeList read_dimacs(const std::string &path) {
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

void run(const std::vector<std::string> &args) {
  if (args.size() == 2 && args[1] == "--version") {
    std::cout << "LEMON " LEMON_VERSION "\n";
    return;
  }
  const bool factor = args.size() == 6 && args[2] == "factor";
  if (!factor && (args.size() != 4 || args[2] != "match")) {
    throw std::runtime_error("usage: see the top of lemon.cpp");
  }
  const EdgeList input = read_dimacs(args[3]);

  alarm(std::stoi(args[1]));
  const auto start = std::chrono::steady_clock::now();
  Graph graph;
  if (factor) {
    build_gadgets(graph, input, std::stoi(args[5]));
  } else {
    build_plain(graph, input);
  }
  lemon::MaxMatching<Graph> matching(graph);
  matching.run();
  const int size = matching.matchingSize();
  const std::chrono::duration<double> elapsed =
      std::chrono::steady_clock::now() - start;
  alarm(0);

  if (factor) {
    const bool perfect = 2 * size == graph.nodeNum();
    std::cout << R"({"status":")" << (perfect ? "sat" : "unsat") << '"';
  } else {
    std::cout << R"({"size":)" << size;
  }
  std::cout << R"(,"seconds":{"solve":)" << elapsed.count() << "}}\n";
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
