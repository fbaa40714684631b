//! Documents and expressions by chance.

use fastrand::Rng;

pub(super) struct Generator {
    pub rng: Rng,
    /// The variables in scope. With `None`, only XPath 1.0 is written.
    pub variables: Option<usize>,
}

impl Generator {
    pub fn pick(&mut self, choices: &str) -> String {
        let choices: Vec<&str> = choices.split(',').collect();
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    /// An element has one attribute at most, since XPath leaves their order open.
    pub fn element(&mut self, depth: usize, width: usize) -> String {
        let name = self.pick("a,a,b,b,c,p:a");
        let attribute = self.pick(r#", x="1", x="2", x="b", y="2.5", y="", y="1", p:x="-3""#);
        let child = |generator: &mut Self| match generator.rng.usize(..6) {
            0..4 if depth > 0 => generator.element(depth - 1, 3),
            _ => generator.pick("<c>1</c>,<b>2</b>,<a> ä  b </a>,b<!--n-->,<?t d?>,<b/>"),
        };
        let children: String = (0..width).map(|_| child(self)).collect();
        format!("<{name} xmlns:p=\"urn:p\"{attribute}>{children}</{name}>")
    }

    fn step(&mut self, depth: usize) -> String {
        let axis = self.pick(
            ",,,,,descendant::,descendant-or-self::,ancestor::,ancestor-or-self::,parent::,self::,following::,\
             preceding::,following-sibling::,preceding-sibling::",
        );
        let test =
            self.pick("a,a,b,b,c,*,*,p:a,p:*,node(),text(),comment(),processing-instruction()");
        let predicates: String = (0..self.rng.usize(..3).min(depth))
            .map(|_| format!("[{}]", self.predicate(depth - 1)))
            .collect();
        format!("{axis}{test}{predicates}")
    }

    pub fn predicate(&mut self, depth: usize) -> String {
        match (self.rng.usize(..5), self.variables) {
            (0, _) => self.pick("1,2,last(),position() > 1,position() = last() - 1"),
            (1 | 2, Some(count @ 1..)) => {
                let key = self.pick("@x,@y,.,*,name(),count(*)");
                let probe = self.pick("$v#/@x,$v#,name($v#),$v#/*,number($v#/@x)");
                format!(
                    "{key} = {}{}",
                    probe.replace('#', &self.rng.usize(..count).to_string()),
                    self.pick(",,, and @x, and 2")
                )
            }
            _ => self.any(depth),
        }
    }

    fn elements(&mut self, depth: usize) -> String {
        let steps: Vec<String> = (0..self.rng.usize(1..3))
            .map(|_| self.step(depth))
            .collect();
        format!(
            "{}{}",
            self.pick(",,,/,//,//,../,.//"),
            steps.join(&self.pick("/,/,//"))
        )
    }

    fn nodes(&mut self, depth: usize) -> String {
        match self.rng.usize(..8) {
            0 if depth > 0 => format!("({} | {})", self.nodes(depth - 1), self.nodes(depth - 1)),
            1 if depth > 0 => format!(
                "({})[{}]",
                self.elements(depth - 1),
                self.predicate(depth - 1)
            ),
            2 | 3 => format!("{}/{}", self.elements(depth), self.pick("@x,@y,@*,@p:x")),
            _ => self.elements(depth),
        }
    }

    /// Sequences, bindings and types. A capital stands for a part: `L` for nodes in any order, `V`
    /// for any items, `P` for a predicate and `A` for what `any` gives. `$v0` is in scope.
    pub fn sequence(&mut self, depth: usize, sort: char) -> String {
        let forms = match (sort, depth.checked_sub(1)) {
            ('P', _) => return self.predicate(depth.min(1)),
            ('A', _) => return self.any(depth.min(1)),
            (_, None) => "//*,//*,../*,$v0,//a,reverse(//*),(//b; //*)",
            ('L', _) => {
                "(L; L),reverse(L),(L)[P],(L)[P][P],(L)[P][last()],(L ! L),(L)/(L),(L)/.,(L)/*[P],(L except L),\
                 subsequence(L; 2; 11),(for $v0 in (L)[position() < 4] return L),(let $v0 := L return L),\
                 (L)[@x castable as xs:integer][xs:integer(@x) = $v0/@x],\
                 (L)[@x castable as xs:integer][string(xs:integer(@x)) = $v0/@x],\
                 (L)[$v0/@x castable as xs:int and @x = string(xs:int($v0/@x))],\
                 (L)[(@y; @x)[1] || '' = $v0/(@x; name())],(L)[@x/(. = 1) = ($v0/@x = 1)]"
            }
            _ => {
                "L,L,L,(V; V),(L)/(A),(L ! A),(V)[position() = (2 to 4)],(V)[. = $v0/@x],(V)[count($v0/*)],\
                 (V ! (. || position() || $v0/@x)),((1 to 3) ! //*[@x = $v0/@x]),(L)[(A)[1]],\
                 (for $i in 1 to 2 return (L)[@x = $i]),(for $t in ('1'; 'b') return (L)[@x = $t]/name()),\
                 distinct-values(V),(V)[. instance of xs:boolean],(let $w := V return (L)[@x = $w])"
            }
        };
        let form = self.pick(forms);
        let part = |character: char| match character {
            'L' | 'V' | 'P' | 'A' => self.sequence(depth.saturating_sub(1), character),
            ';' => ",".to_owned(),
            _ => character.to_string(),
        };
        form.chars().map(part).collect()
    }

    pub fn any(&mut self, depth: usize) -> String {
        let Some(inner) = depth.checked_sub(1) else {
            return self.pick("@x,@y,.,a,b,1,2,0,0.5,'b','','1',true(),false()");
        };
        let form = self.pick(
            "N,N,N,count(N),sum(N),local-name(N),namespace-uri(N),(A = A),(S != S),(N = N),(number(N) < 2),(number(A) >= S),(A or A),\
             (A and A),not(A),(A + A * A),(A - A - A),(A div A),(A mod A),(- A),number(A),floor(A),ceiling(A),round(A),\
             string(N),concat(S; S),contains(S; S),starts-with(S; S),substring-before(S; S),substring-after(S; S),\
             substring(S; A; A),substring(S; A),string-length(S),normalize-space(S),translate(S; S; S),Q,Q,Q,Q",
        );
        let part = |character: char| match (character, self.variables) {
            ('N', _) | ('Q', None) => self.nodes(inner),
            ('A', _) => self.any(inner),
            ('S', _) => format!("string({})", self.pick("@x,@y,.,a,b,'b','',' ä b'")),
            ('Q', Some(count)) => {
                let items = self.elements(inner);
                self.variables = Some(count + 1);
                let condition = self.nodes(inner.max(1));
                let least = self.rng.usize(..3);
                self.variables = Some(count);
                format!(
                    "({} $v{count} in {items} satisfies count({condition}) > {least})",
                    self.pick("some,every")
                )
            }
            (';', _) => ",".to_owned(),
            _ => character.to_string(),
        };
        form.chars().map(part).collect()
    }
}
