use edgecsp_formats::Format;
use edgecsp_formats::graph::{self, TableOptions};

use crate::{assert_clean, edges, read};

#[test]
fn a_matrix_reads_the_same_however_it_is_saved() {
    assert_clean(&[
        ("csv", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "", "a-b b-c"),
        (
            "csv",
            "who;a;b;c\na;;0,5;\nb;0,5;;2\nc;;2;\n",
            "",
            "a-b b-c",
        ),
        ("csv", ",c,a,b\na,0,0,1\nb,1,1,0\nc,0,0,1\n", "", "a-b b-c"),
        ("csv", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "", "a-b b-c"),
        ("csv", "a,0,1,0\nb,1,0,1\nc,0,1,0\n", "", "a-b b-c"),
        ("txt", "  a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", "", "a-b b-c"),
        ("tsv", "\ta\tb\tc\na\t\tx\nb\t\t\tx\nc\n", "", "a-b b-c"),
        (
            "csv",
            ",a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n",
            "",
            "a-b b-c",
        ),
        ("csv", ",5,3,9\n5,0,1,0\n3,1,0,1\n9,0,1,0\n", "", "5-3 3-9"),
        (
            "csv",
            "id,5,3,9\n5,0,1,0\n3,1,0,1\n9,0,1,0\n",
            "",
            "5-3 3-9",
        ),
        ("csv", "5,3,9\n0,1,0\n1,0,1\n0,1,0\n", "", "5-3 3-9"),
        ("csv", "5,0,1,0\n3,1,0,1\n9,0,1,0\n", "", "5-3 3-9"),
        ("txt", "3\n0 1 0\n1 0 1\n0 1 0\n", "", "1-2 2-3"),
        ("csv", "0,1,0,\n1,0,1,\n0,1,0,\n", "", "1-2 2-3"),
        ("csv", "[0, 1, 0],\n[1, 0, 1],\n[0, 1, 0]\n", "", "1-2 2-3"),
        (
            "txt",
            "1 -1 0 0\n-1 2 -1 0\n0 -1 1 0\n0 0 0 0\n",
            "",
            "1-2 2-3",
        ),
        ("txt", "0 1\n1 0\n", "--format matrix", "1-2"),
        (
            "csv",
            "worker,t1,t2,t3\nAl,3,0,5\nBo,0,1,0\n",
            "",
            "Al-t1 Al-t3 Bo-t2",
        ),
        (
            "mtx",
            "%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n2\n0\n",
            "",
            "2-1 3-2",
        ),
    ]);
}

#[test]
fn a_matrix_may_be_longer_than_the_sample() {
    let order: usize = 130;
    let cell = |u: usize, v: usize| if u.abs_diff(v) == 1 { "2.5" } else { "0" };
    let row = |u| (0..order).map(|v| cell(u, v)).collect::<Vec<_>>().join(",") + "\n";
    let file = read("csv", &(0..order).map(row).collect::<String>(), "").unwrap();
    let size = (file.graph.vertex_count(), file.graph.edges().len());
    assert_eq!(
        (size, file.repeats, file.warnings),
        ((order, order - 1), 0, vec![])
    );
}

#[test]
fn faults_of_a_matrix_are_placed() {
    for (text, words) in [
        ("0,1,0\n1,0\n0,1,0\n", "line 2: the matrix has 3 columns"),
        (",a,b\na,0,1\nb,1,0,1\n", "line 3: the matrix has 2 columns"),
        (",a,a\nb,0,1\nc,1,0\n", "two columns of the matrix"),
        (",a,b\na,0,1\nb,one,0\n", "line 3: expected a number"),
    ] {
        let error = read("csv", text, "--format matrix")
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{text:?}: {error}");
    }
}

#[test]
fn lists_read_the_same_however_they_are_saved() {
    let networkx = "#a.py\n# GMT Mon\n# \n";
    let (lists, star) = ("--format adjlist", "Al-Bo Al-Cy");
    assert_clean(&[
        ("csv", "Al,Bo,Cy\nBo,Al,\nCy,Al,\n", "", star),
        ("csv", "name,friends\nAl,Bo,Cy\nBo,Al\nCy,Al\n", "", star),
        ("txt", "Al: Bo, Cy\nBo: Al\nCy:\n", "", star),
        ("txt", "Al -> Bo Cy\nBo -> Al\n", lists, star),
        ("csv", "name,friends\nAl,Bo;Cy\nBo,\n", lists, star),
        ("tsv", "Al\tBo, Cy\nBo\tAl\n", lists, star),
        ("csv", "1,[2]\n2,[1]\n3,[]\n", "", "1-2"),
        ("csv", "Al,Bo Cy\nBo,Al\nCy,Al\n", lists, star),
        (
            "csv",
            ",who,knows\n0,Al,\"['Bo', 'Cy']\"\n1,Bo,[]\n",
            "",
            star,
        ),
        (
            "csv",
            "id,who,knows\n7,Al,Bo|Cy\n8,Bo,Al\n",
            "--format adjlist --columns who,knows",
            star,
        ),
        ("txt", &format!("{networkx}Al,Bo,Cy\nBo\nCy\n"), "", star),
        (
            "txt",
            &format!("{networkx}Di 0\nAl 2\nBo {{}}\nCy {{}}\nBo 0\nCy 0\n"),
            "",
            star,
        ),
        (
            "txt",
            &format!("{networkx}(0, 0) (0, 1)\n(0, 1)\n"),
            "",
            "(0, 0)-(0, 1)",
        ),
        (
            "txt",
            "Al Lee: Bo Ray, Cy\nBo Ray: Al Lee\nCy: Al Lee\n",
            "",
            "Al Lee-Bo Ray Al Lee-Cy",
        ),
    ]);
}

#[test]
fn clean_edges_that_resemble_other_shapes_stay_edges() {
    assert_clean(&[
        ("txt", "1 2 3\n2 3 4\n3 4 5\n", "", "1-2 2-3 3-4"),
        ("txt", "0 1 1\n1 2 1\n0 2 1\n", "", "0-1 1-2 0-2"),
        ("txt", "7 20 0.5\n20 3 1\n3 7 2\n", "", "7-20 20-3 3-7"),
        ("txt", "1 2\n2 1\n", "", "1-2"),
        ("txt", "4 5 1\n1 4 1\n1 2 1\n", "", "4-5 1-4 1-2"),
        (
            "csv",
            "paper,reviewer,effort\n1,Al,3\n2,Bo,4\n",
            "",
            "1-Al 2-Bo",
        ),
        (
            "csv",
            "nurse,shift,pay\nAl,day,3\n",
            "--weights pay",
            "Al-day:3",
        ),
        ("txt", "1 2\n2 3\n3 4\n#\n1 3\n", "", "1-2 2-3 3-4 1-3"),
        (
            "txt",
            "% sym positive\n1 2 1 9\n2 3 1 9\n3 4 1 9\n4 1 1 9\n",
            "",
            "1-2 2-3 3-4 4-1",
        ),
        ("txt", "Al Bo friend\nBo Cy rival\n", "", "Al-Bo Bo-Cy"),
        (
            "txt",
            "chr1:5 chr2:7\nchr2:7 chr3:1\n",
            "",
            "chr1:5-chr2:7 chr2:7-chr3:1",
        ),
        (
            "csv",
            "source,target,weight\n0,1,1\n1,0,1\n0,1,1\n",
            "",
            "0-1",
        ),
        ("csv", ",0,1\n0,0,1\n1,1,2\n", "", "0-1 1-2"),
        (
            "csv",
            ",source,target,weight\n0,0,1,1\n1,1,2,1\n2,0,2,1\n",
            "",
            "0-1 1-2 0-2",
        ),
        (
            "csv",
            "id,node1,node2,weight\ne1,1,2,5\ne2,2,3,5\ne3,1,3,2\n",
            "",
            "1-2 2-3 1-3",
        ),
        (
            "csv",
            "from,to,tags\na,b,\"['x', 'y']\"\nb,c,[]\n",
            "",
            "a-b b-c",
        ),
        (
            "csv",
            "from,to\n\"Lee, Al\",\"Ray, Bo\"\nCy,\"Lee, Al\"\n",
            "",
            "Lee, Al-Ray, Bo Cy-Lee, Al",
        ),
        ("csv", "from,to\nA,a\nB1,b1\n", "", "A-a B1-b1"),
        (
            "csv",
            "student,project\nAl,art\nBo,art\n",
            "",
            "Al-art Bo-art",
        ),
        ("csv", "from_user,to_user\n1,2\n2,3\n", "", "1-2 2-3"),
        ("csv", "name,friend\nAl,Bo\nBo,Cy\n", "", "Al-Bo Bo-Cy"),
        (
            "csv",
            "## made today, by hand\nfrom,to\na,b\n## the rest, later\n",
            "",
            "a-b",
        ),
        ("csv", "\u{feff}source,target\na,b\n", "", "a-b"),
        (
            "col",
            "\u{feff}p edge 2 1\ne 1 2\n",
            "--format dimacs",
            "1-2",
        ),
    ]);
}

#[test]
fn the_first_releases_reading_is_kept_for_its_certificates() {
    for (format, text, expected) in [
        (
            Format::EdgeList,
            "0 7 0 0\n7 0 2 0\n0 2 0 1\n0 0 1 0\n",
            "0-7 0-2",
        ),
        (Format::EdgeList, "% bip\n1 1\n1 2\n2 1\n", "1-2"),
        (Format::Csv, "from,to\na,b\n##ing,c\n", "a-b"),
        (Format::Csv, "1,\"[2, 3]\"\n2,[1]\n", "1-[2, 3] 2-[1]"),
    ] {
        let options = TableOptions::default();
        let file = graph::read(text, format, &options.clone().like_first_release()).unwrap();
        assert_eq!(edges(&file), expected);
        assert_ne!(
            edges(&graph::read(text, format, &options).unwrap()),
            expected
        );
    }
}
