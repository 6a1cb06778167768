#include <brokerage/sim/input/records.hpp>
#include <brokerage/sim/input/text_file.hpp>
#include <brokerage/sim/input/value_file.hpp>
#include <brokerage/theory/messages/text.hpp>

#include "support/catch.hpp"

namespace brokerage {
namespace {

using Values = std::vector<double>;

ValueFile read_bytes(const std::string& bytes, const ReadOptions& options = {}) {
  return read_values(decode_text(bytes, "f"), "f", options);
}

}  // namespace

TEST_CASE("each form of a file gives the clean file's values") {
  for (const char* text : {
           "item,bid\na,1200.5\nb,30\n",
           "\uFEFFbid,item\r\n1200.5,a\r\n30,b",
           "item;bid\ra;1200,5\rb;30\r",
           "item\tbid\na\t1 200,50\nb\t30,00\n",
           "item;bid\ncaf\xE9;1.200,50 \x80\nb;30 \x80\n",
           "item,bid\n\"a, \"\"b\"\"\n1,2\",\"$1,200.50\"\n5\" disk,$30\n",
           "\n\nitem,bid\n\na,1200.5\n,\n  \nb,30\n\n",
           "Bids, 2024\nExported on 1 May\n\nitem, BID \na,1200.5\nb,30\n",
           "Bids;\n;\nitem;bid\na, b;1200,5\nc, d;30\n",
           "Bids\nbid\n1200,5\n30\n",
           "item,bid\na;1;b,1200.5\nc;2;d,30\n",
           "Palm bids, March\nitem,bid\na,1200.5\nb,30\n",
           "Bids, 2024\nitem,bid\na,1200.5\nb,30\n",
           "Exported,2024-01-05\nitem,bid\na,1200.5\nb,30\n",
           "2024-01-05\nbid\n1200.5\n30\n",
           "Gebote, Mai\nbid\n1200,5\n30,0\n",
           "\"Palm\" bids\nitem\tbid\n\"Palm\" M515\tUS $1200.50\nb\tUS $30.00\n",
           "sep=;\nitem;bid\na;1200,5\nb;30\n",
           "item,bid\na,1200.5,\nb,30,\n",
       }) {
    CAPTURE(text);
    CHECK(read_bytes(text).values == Values{1200.5, 30});
    CHECK(read_bytes(text, {{"bid"}}).values == Values{1200.5, 30});
  }
  for (const char* headless : {"1200.5\n30", "a,1200.5\nb,30", "1200,5\n30", "1,200.50\n30", "a, b;1200,5\nc;30,0",
                               "Bids\n\na;1200,5\nb;30"}) {
    CAPTURE(headless);
    CHECK(read_bytes(headless).values == Values{1200.5, 30});
  }
}

TEST_CASE("columns are chosen by name or number, one or two") {
  const std::string text = "Ask,ask,2024\n1,2,3\n4,NA,6\n7,8,9\n";
  CHECK(read_bytes(text, {{"Ask"}}).values == Values{1, 4, 7});
  CHECK(read_bytes(text, {{"2024"}}).values == Values{3, 6, 9});
  CHECK(read_bytes(text, {{"2024", "ask"}}).values == Values{3, 2, 9, 8});
  CHECK(read_bytes("1,2\n3,4\n", {{"2"}}).values == Values{2, 4});
  CHECK(read_bytes("0,1\n3,4\n", {.columns = {"0"}, .header_line = 1}).values == Values{3});
  CHECK(read_bytes(",0\n0,10.5\n1,20.5\n", {{"0"}}).values == Values{10.5, 20.5});
  for (const char* absent : {"0", "7"})
    CHECK_REFUSED(read_bytes("id,bid\n0,10\n1,7\n2,30\n", {{absent}}), "from 1 to 2");
  CHECK_REFUSED(read_bytes(text, {{"ASK"}}), "give --column the number");
  CHECK_REFUSED(read_bytes(text, {{"Ask", "1"}}), "twice");
  CHECK_REFUSED(read_bytes("a,b\n1,2\n", {{"c"}}), "column 1 ('a'), column 2 ('b')");
}

TEST_CASE("an ambiguous file is refused with the flag that settles it") {
  CHECK_REFUSED(read_bytes("a,b\n1,2\n"), "choose with --column");
  CHECK_REFUSED(read_bytes("a;b\nx;1.234\ny;2.500\n"), "--decimal");
  CHECK_REFUSED(read_bytes("bid\n\"1,234\"\n17\n"), "--decimal");
  CHECK_REFUSED(read_bytes("bid\n1.234\n17\n"), "--decimal");
  CHECK_REFUSED(read_bytes("1,5\n2,25\n"), "--delimiter comma");
  CHECK_REFUSED(read_bytes("id,bid\n1,10 pts\n2,20 pts\n3,30 pts\n"), "just counts the rows");
  CHECK_REFUSED(read_bytes("Preis, EUR\n10,5\n20,5\n"), "--decimal comma");
  CHECK(read_bytes("Preis, EUR\n10,5\n20,5\n", {.decimal = DecimalMark::comma}).values == Values{10.5, 20.5});
  CHECK(read_bytes("bid\n1,234\n17\n", {.decimal = DecimalMark::point}).values == Values{1234, 17});
  CHECK(read_bytes("1,5\n2,25\n", {.decimal = DecimalMark::comma}).values == Values{1.5, 2.25});
  CHECK(read_bytes("1,5\n2,25\n", {.columns = {"1"}, .delimiter = ','}).values == Values{1, 2});
}

TEST_CASE("a cell far down the file settles the decimal mark") {
  std::string text = "a;bid\n";
  for (int row = 0; row < 3000; ++row) text += "x;1.250\n";
  CHECK(read_bytes(text + "x;0,5\n").values.front() == 1250);
  CHECK(read_bytes(text + "x;0.5\n").values.front() == 1.25);
}

TEST_CASE("what is skipped or assumed gets a notice") {
  const auto notices = [](const char* text) { return join(read_bytes(text).notices, "|"); };
  CHECK(notices("a,b\nx,1\ny,2\n").empty());
  CHECK(contains(notices("a,b\nx,1\ny,\nz,n/a\nw,2\n"), "skipped 2 empty or NA cells, the first on line 3"));
  CHECK(contains(notices("b\n1\n\n2\n\n\n"), "skipped 1 empty"));
  CHECK(contains(notices("Title\nb\n1\n"), "1 title line above the header 'b' on line 2"));
  CHECK(contains(notices("b\n1.250\n2.500\n"), "--decimal comma"));
  CHECK(contains(notices("b\n1,5\n2,5\n"), "--delimiter comma"));
  CHECK(contains(notices("b,note\n1,x\n2\n3,y\n"), "1 short row"));
  CHECK(contains(notices("name,2024\na,10\n"), "--header 1"));
  CHECK(contains(notices("120 150\n130 170\n"), "spaces do not separate"));
  CHECK(contains(notices("a,b\n\"x,10\ny,20\nz\",30\n"), "check its quotes"));
  CHECK(contains(notices("a,b\nx,dollars\ny,1\n"), "1 further row of labels or units, the first on line 2"));
  for (const std::string end : {",Total,3\n", "TOTAL:,,3\nGrand Total,,3\n", "Sum,,3\nMedian,,1.5\n"}) {
    CHECK(contains(notices(("a,b,c\nx,,1\ny,,2\n" + end).c_str()), "line 4 is the sum"));
  }
  CHECK(contains(notices("b\n0.12345678901234567890123\n"), "rounded 1 value"));
}

TEST_CASE("a bad value or row is an error with its place") {
  CHECK_REFUSED(read_bytes("a,b\n\"x\ny\",1\nz,abc\n"), "line 4, column 2 ('b'): 'abc'");
  CHECK_REFUSED(read_bytes("a,b\nx,12x\ny,1\n"), "line 2, column 2");
  for (const char* bad : {"inf", "1.2.3", "#DIV/0!", "about 5"}) {
    CHECK_REFUSED(read_bytes(std::string("b\n") + bad + "\n1\n2\n"), "line 2, column 1");
  }
  for (const char* bad : {"12x", "#VALUE!"})
    CHECK_REFUSED(read_bytes(std::string(bad) + "\n1\n2\n"), "line 1, column 1");
  CHECK_REFUSED(read_bytes("a,10\nb,20\n\nc,oops\nd,30\n"), "line 4, column 2");
  CHECK_REFUSED(read_bytes("a,b\n1,2\nNA,x\n", {{"a", "b"}}), "line 3, column 2");
  CHECK_REFUSED(read_bytes("a;b\nx;1.5\ny;2,5\n"), "'1.5' on line 2 rules out");
  CHECK_REFUSED(read_bytes("b\n$1\n2 €\n"), "another currency");
  CHECK_REFUSED(read_bytes("b\n1\n7\n", {.range = PriceRange{0, 5}}), "line 3, column 1 ('b'): '7' lies outside");
  CHECK_REFUSED(read_bytes("a,b\nx,1\ny,2\nz,2,5\n"), "line 4: the row has 3 fields");
  CHECK_REFUSED(read_bytes("b,note\n1,\n2,\n2,5,\n"), "line 4: the row has 3 fields");
  CHECK_REFUSED(read_bytes("a,b\nx,1\ny\n"), "line 3: the row has 1 field");
  CHECK_REFUSED(read_bytes("a,b\nx,1\n\"y,2\nz,3\n\"w\",4\n"), "line 3: a quote");
  CHECK_REFUSED(read_bytes("a,b\nx,1\n\"y,2\n"), "line 3: a quote");
  CHECK(read_bytes("a,b\nsum,1\nx,2\nx,3\nx,4\nsum,5\n").values.size() == 5);
  CHECK_REFUSED(read_bytes(""), "empty");
  CHECK_REFUSED(read_bytes("a,b\n"), "no column holds numbers");
  CHECK_REFUSED(read_bytes("a,b\nx,NA\n", {{"b"}}), "no values");
}

TEST_CASE("an overlong row is refused") {
  const ReadOptions options = {.delimiter = ','};
  CHECK_REFUSED(read_values(std::string(max_record_bytes + 1, '1'), "f", options), "16 MiB");
  CHECK_REFUSED(read_values("a,b\n1,2\n" + std::string(max_record_fields + 1, ','), "f", {{"b"}}), "100000 fields");
}

}  // namespace brokerage
