<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="zh_CN">
<context>
    <name></name>
    <message>
        <source>Gearbox shafts (10 jobs)</source>
        <translation>齿轮箱轴（10 个工件）</translation>
    </message>
    <message>
        <source>Kitchen cabinets (30 jobs)</source>
        <translation>橱柜（30 个工件）</translation>
    </message>
    <message>
        <source>Circuit boards (100 jobs)</source>
        <translation>电路板（100 个工件）</translation>
    </message>
    <message>
        <source>Machine shop (40 orders)</source>
        <translation>机加工车间（40 个订单）</translation>
    </message>
    <message>
        <source>Sheet metal with shifts (18 jobs)</source>
        <translation>钣金件，含班次（18 个工件）</translation>
    </message>
    <message>
        <source>Solid: processing.</source>
        <translation>实色：加工。</translation>
    </message>
    <message>
        <source>Hatched: buffer.</source>
        <translation>斜线：缓冲。</translation>
    </message>
    <message>
        <source>Grey: changeover.</source>
        <translation>灰色：换型。</translation>
    </message>
    <message>
        <source>Dotted: closed.</source>
        <translation>点纹：非工作时间。</translation>
    </message>
    <message>
        <source>Red edge: at risk.</source>
        <translation>红边：可能延期。</translation>
    </message>
    <message>
        <source>Round mark: pinned.</source>
        <translation>圆点：已固定。</translation>
    </message>
    <message>
        <source>Crossed: down.</source>
        <translation>网格：停机。</translation>
    </message>
    <message>
        <source>Lines: breaks and nights.</source>
        <translation>竖线：休息和夜间。</translation>
    </message>
    <message>
        <source>Now</source>
        <translation>现在</translation>
    </message>
    <message>
        <source>Convergence</source>
        <translation>收敛过程</translation>
    </message>
    <message>
        <source>While Optimise runs, this shows the plan getting better.</source>
        <translation>优化时，这里显示计划逐步改进的过程。</translation>
    </message>
    <message>
        <source>Seconds of search</source>
        <translation>搜索时间（秒）</translation>
    </message>
    <message>
        <source>Score (lower is better)</source>
        <translation>得分（越低越好）</translation>
    </message>
    <message>
        <source>Finish time risk</source>
        <translation>完工时间风险</translation>
    </message>
    <message>
        <source>With a plan and failure data, this shows how much the finish time can vary.</source>
        <translation>有了计划和故障数据后，这里显示完工时间的波动范围。</translation>
    </message>
    <message>
        <source>Actual finish</source>
        <translation>实际完工</translation>
    </message>
    <message>
        <source>Share of runs (%)</source>
        <translation>模拟次数占比（%）</translation>
    </message>
    <message>
        <source>This plan</source>
        <translation>本计划</translation>
    </message>
    <message>
        <source>Gantt chart</source>
        <translation>甘特图</translation>
    </message>
    <message>
        <source>{machine}, position {position}</source>
        <translation>{machine}，第 {position} 位</translation>
    </message>
    <message>
        <source>From {start} to {finish}</source>
        <translation>从 {start} 到 {finish}</translation>
    </message>
    <message>
        <source>Processing {time}, buffer {buffer}</source>
        <translation>加工 {time}，缓冲 {buffer}</translation>
    </message>
    <message>
        <source>Chance of finishing on plan: {chance}</source>
        <translation>按计划完成的概率：{chance}</translation>
    </message>
    <message>
        <source>Pinned to this place</source>
        <translation>已固定在此顺位</translation>
    </message>
    <message>
        <source>Pinned to this machine</source>
        <translation>已固定在此机器</translation>
    </message>
    <message>
        <source>Changeover before: {time}</source>
        <translation>之前的换型：{time}</translation>
    </message>
    <message>
        <source>Transfer after: {time}</source>
        <translation>之后的转运时间：{time}</translation>
    </message>
    <message>
        <source>Chance that the whole order is on time: {chance}</source>
        <translation>整个订单准时的概率：{chance}</translation>
    </message>
    <message>
        <source>Chance that the job is on time: {chance}</source>
        <translation>该工件准时交付的概率：{chance}</translation>
    </message>
    <message>
        <source>Outside its working hours</source>
        <translation>不在其工作时间内</translation>
    </message>
    <message>
        <source>Trade-off</source>
        <translation>权衡曲线</translation>
    </message>
    <message>
        <source>With a plan and failure data, this shows what buffers cost and what they buy.</source>
        <translation>有了计划和故障数据后，这里显示缓冲的代价和收益。</translation>
    </message>
    <message>
        <source>Expected finish</source>
        <translation>预计完工</translation>
    </message>
    <message>
        <source>Delay per operation</source>
        <translation>每道工序的延误</translation>
    </message>
    <message>
        <source>New</source>
        <translation>新建</translation>
    </message>
    <message>
        <source>Open…</source>
        <translation>打开…</translation>
    </message>
    <message>
        <source>Change how the file is read…</source>
        <translation>更改文件的读取方式…</translation>
    </message>
    <message>
        <source>Save</source>
        <translation>保存</translation>
    </message>
    <message>
        <source>Save as…</source>
        <translation>另存为…</translation>
    </message>
    <message>
        <source>Optimise</source>
        <translation>优化</translation>
    </message>
    <message>
        <source>Stop</source>
        <translation>停止</translation>
    </message>
    <message>
        <source>Export…</source>
        <translation>导出…</translation>
    </message>
    <message>
        <source>Replan…</source>
        <translation>重排…</translation>
    </message>
    <message>
        <source>Print, or save as PDF or picture…</source>
        <translation>打印，或保存为 PDF、图片…</translation>
    </message>
    <message>
        <source>Find an order</source>
        <translation>查找订单</translation>
    </message>
    <message>
        <source>Fill in failure data…</source>
        <translation>填写故障数据…</translation>
    </message>
    <message>
        <source>Failure figures from a stop log…</source>
        <translation>从停机记录得出故障数据…</translation>
    </message>
    <message>
        <source>How the file was read…</source>
        <translation>文件的读取方式…</translation>
    </message>
    <message>
        <source>&amp;File</source>
        <translation>文件(&amp;F)</translation>
    </message>
    <message>
        <source>Open recent</source>
        <translation>最近打开</translation>
    </message>
    <message>
        <source>Examples</source>
        <translation>示例</translation>
    </message>
    <message>
        <source>New from clipboard…</source>
        <translation>从剪贴板新建…</translation>
    </message>
    <message>
        <source>Save a blank template…</source>
        <translation>保存空白模板…</translation>
    </message>
    <message>
        <source>Quit</source>
        <translation>退出</translation>
    </message>
    <message>
        <source>&amp;Edit</source>
        <translation>编辑(&amp;E)</translation>
    </message>
    <message>
        <source>Undo</source>
        <translation>撤销</translation>
    </message>
    <message>
        <source>Redo</source>
        <translation>重做</translation>
    </message>
    <message>
        <source>&amp;Plan</source>
        <translation>计划(&amp;P)</translation>
    </message>
    <message>
        <source>&amp;View</source>
        <translation>视图(&amp;V)</translation>
    </message>
    <message>
        <source>Theme</source>
        <translation>主题</translation>
    </message>
    <message>
        <source>Language</source>
        <translation>语言</translation>
    </message>
    <message>
        <source>&amp;Help</source>
        <translation>帮助(&amp;H)</translation>
    </message>
    <message>
        <source>About</source>
        <translation>关于</translation>
    </message>
    <message>
        <source>Main steps</source>
        <translation>主要步骤</translation>
    </message>
    <message>
        <source>None yet</source>
        <translation>暂无</translation>
    </message>
    <message>
        <source>Plans jobs and time buffers for a line or a shop whose machines break down.
After Zhao, Lu and Cui (2016), doi 10.3785/j.issn.1008-973X.2016.04.007.</source>
        <translation>为机器会发生故障的流水线或车间安排工件和时间缓冲。
依据 Zhao、Lu 和 Cui（2016），doi 10.3785/j.issn.1008-973X.2016.04.007。</translation>
    </message>
    <message>
        <source>Something went wrong. Your data is still open, so you can save it.</source>
        <translation>程序出现错误。数据仍处于打开状态，可以保存。</translation>
    </message>
    <message>
        <source>{error}

The details are in {path}</source>
        <translation>{error}

详细信息见 {path}</translation>
    </message>
    <message>
        <source>Failure data</source>
        <translation>故障数据</translation>
    </message>
    <message>
        <source>A lot: most are quick, a few take far longer (suggested)</source>
        <translation>很大：多数很快，少数耗时长得多（建议）</translation>
    </message>
    <message>
        <source>Somewhat: from half as long to twice as long</source>
        <translation>中等：从一半到两倍</translation>
    </message>
    <message>
        <source>Not at all: every repair takes the same time</source>
        <translation>没有：每次维修耗时相同</translation>
    </message>
    <message>
        <source>Not at all: work takes the time that is planned</source>
        <translation>没有：实际工时与计划相同</translation>
    </message>
    <message>
        <source>A little: usually within 10%</source>
        <translation>较小：通常在 10% 以内</translation>
    </message>
    <message>
        <source>Somewhat: usually within 25%</source>
        <translation>中等：通常在 25% 以内</translation>
    </message>
    <message>
        <source>A lot: from half as long to twice as long</source>
        <translation>很大：从一半到两倍</translation>
    </message>
    <message>
        <source>From a stop log…</source>
        <translation>从停机记录得出…</translation>
    </message>
    <message>
        <source>These fill the blanks in the Machines table, where you can refine each machine. Count running time only. Leave the two times empty if no further machine breaks down. If you keep a log of stops, it gives better figures than an estimate.</source>
        <translation>这些数值将填入“机器”表的空白处，之后可逐台修改。只计运行时间。若其余机器不会故障，请将两个时间留空。如有停机记录，由它得出的数据比估计更准。</translation>
    </message>
    <message>
        <source>Average time between breakdowns</source>
        <translation>平均故障间隔</translation>
    </message>
    <message>
        <source>Average repair time</source>
        <translation>平均维修时间</translation>
    </message>
    <message>
        <source>How much do repair times vary?</source>
        <translation>维修时间的波动有多大？</translation>
    </message>
    <message>
        <source>How much do processing times vary?</source>
        <translation>加工时间的波动有多大？</translation>
    </message>
    <message>
        <source>as found</source>
        <translation>自动识别</translation>
    </message>
    <message>
        <source>Tables found</source>
        <translation>找到的表格</translation>
    </message>
    <message>
        <source>{sheet} (hidden)</source>
        <translation>{sheet}（隐藏）</translation>
    </message>
    <message>
        <source>no table</source>
        <translation>没有表格</translation>
    </message>
    <message>
        <source>Turned</source>
        <translation>行列对调</translation>
    </message>
    <message>
        <source>The headers run down the side, as with a row per machine.</source>
        <translation>表头在左侧纵向排列，例如每台机器一行。</translation>
    </message>
    <message>
        <source>This table holds</source>
        <translation>此表的内容</translation>
    </message>
    <message>
        <source>Cells</source>
        <translation>单元格</translation>
    </message>
    <message>
        <source>Header rows</source>
        <translation>表头行数</translation>
    </message>
    <message>
        <source>Time unit</source>
        <translation>时间单位</translation>
    </message>
    <message>
        <source>Times are</source>
        <translation>工时口径</translation>
    </message>
    <message>
        <source>Decimal mark</source>
        <translation>小数点</translation>
    </message>
    <message>
        <source>Dates</source>
        <translation>日期</translation>
    </message>
    <message>
        <source>Like machines</source>
        <translation>同类机器</translation>
    </message>
    <message>
        <source>Routing to follow</source>
        <translation>采用的工艺路线</translation>
    </message>
    <message>
        <source>Unrouted orders</source>
        <translation>没有工艺路线的订单</translation>
    </message>
    <message>
        <source>Without quantities</source>
        <translation>没有数量时</translation>
    </message>
    <message>
        <source>as its header</source>
        <translation>同表头</translation>
    </message>
    <message>
        <source>its own</source>
        <translation>各自的</translation>
    </message>
    <message>
        <source>all machines</source>
        <translation>所有机器</translation>
    </message>
    <message>
        <source>Holds</source>
        <translation>内容</translation>
    </message>
    <message>
        <source>Rows to plan</source>
        <translation>要排程的行</translation>
    </message>
    <message>
        <source>Table is for</source>
        <translation>此表适用于</translation>
    </message>
    <message>
        <source>No column is selected</source>
        <translation>未选择任何列</translation>
    </message>
    <message>
        <source>Units per rate</source>
        <translation>产能对应的单位数</translation>
    </message>
    <message>
        <source>Pieces per time</source>
        <translation>工时对应的件数</translation>
    </message>
    <message>
        <source>All tables</source>
        <translation>所有表格</translation>
    </message>
    <message>
        <source>More settings</source>
        <translation>更多设置</translation>
    </message>
    <message>
        <source>day first</source>
        <translation>日在前</translation>
    </message>
    <message>
        <source>month first</source>
        <translation>月在前</translation>
    </message>
    <message>
        <source>Text encoding</source>
        <translation>文本编码</translation>
    </message>
    <message>
        <source>read</source>
        <translation>读取</translation>
    </message>
    <message>
        <source>left out</source>
        <translation>不读取</translation>
    </message>
    <message>
        <source>Check how “{name}” is read</source>
        <translation>确认“{name}”的读取方式</translation>
    </message>
    <message>
        <source>Cells of the sheet</source>
        <translation>工作表的单元格</translation>
    </message>
    <message>
        <source>Unit</source>
        <translation>单位</translation>
    </message>
    <message>
        <source>Another</source>
        <translation>换一个</translation>
    </message>
    <message>
        <source>What was read</source>
        <translation>读取结果</translation>
    </message>
    <message>
        <source>Join: {columns}</source>
        <translation>关联：{columns}</translation>
    </message>
    <message>
        <source>Columns with the same role join their tables.</source>
        <translation>含义相同的列将各自的表格关联起来。</translation>
    </message>
    <message>
        <source>Questions to answer: {count:,}</source>
        <translation>待回答的问题：{count:,}</translation>
    </message>
    <message>
        <source>Rows of orders: {count:,}</source>
        <translation>订单行数：{count:,}</translation>
    </message>
    <message>
        <source>Some cells need correcting</source>
        <translation>有些单元格需要更正</translation>
    </message>
    <message>
        <source>You can do that after opening.</source>
        <translation>可以打开后再更正。</translation>
    </message>
    <message>
        <source>Nothing can be planned yet</source>
        <translation>目前还无法排程</translation>
    </message>
    <message>
        <source>Say what each table holds, then click a column&apos;s heading to say what it means.</source>
        <translation>请先指定每个表格的内容，再点击列标题指定该列的含义。</translation>
    </message>
    <message>
        <source>Problems and notices</source>
        <translation>问题与提示</translation>
    </message>
    <message>
        <source>Click to go to the cell.</source>
        <translation>点击可跳到该单元格。</translation>
    </message>
    <message>
        <source>such as 2027-03-01 06:00</source>
        <translation>例如 2027-03-01 06:00</translation>
    </message>
    <message>
        <source>undecided</source>
        <translation>待定</translation>
    </message>
    <message>
        <source>Plan start</source>
        <translation>计划开始</translation>
    </message>
    <message>
        <source>Jobs: {jobs:,}. Machines: {machines}.</source>
        <translation>工件：{jobs:,} 个。机器：{machines} 台。</translation>
    </message>
    <message>
        <source>Add files…</source>
        <translation>添加文件…</translation>
    </message>
    <message>
        <source>Load a mapping…</source>
        <translation>载入映射…</translation>
    </message>
    <message>
        <source>Save the mapping…</source>
        <translation>保存映射…</translation>
    </message>
    <message>
        <source>A small file with these choices, for a colleague or for the command line.</source>
        <translation>记录这些选择的小文件，可交给同事或用于命令行。</translation>
    </message>
    <message>
        <source>Start afresh</source>
        <translation>重新开始</translation>
    </message>
    <message>
        <source>Drop all choices, also remembered ones.</source>
        <translation>放弃所有选择，包括已记住的。</translation>
    </message>
    <message>
        <source>Reading…</source>
        <translation>正在读取…</translation>
    </message>
    <message>
        <source>Open and correct it here</source>
        <translation>打开并在此更正</translation>
    </message>
    <message>
        <source>Open</source>
        <translation>打开</translation>
    </message>
    <message>
        <source>Load a mapping</source>
        <translation>载入映射</translation>
    </message>
    <message>
        <source>Save the mapping</source>
        <translation>保存映射</translation>
    </message>
    <message>
        <source>Nothing was changed.</source>
        <translation>未作任何更改。</translation>
    </message>
    <message>
        <source>Read like “{name}”, but there are differences. {differences}</source>
        <translation>已按“{name}”的方式读取，但有不同之处。{differences}</translation>
    </message>
    <message>
        <source>Your choices for “{name}” are filled in.</source>
        <translation>已填入您对“{name}”所作的选择。</translation>
    </message>
    <message>
        <source>The files differ from the mapping. {differences}</source>
        <translation>文件与映射不一致。{differences}</translation>
    </message>
    <message>
        <source>OK</source>
        <translation>确定</translation>
    </message>
    <message>
        <source>Workbooks and tables</source>
        <translation>工作簿和表格</translation>
    </message>
    <message>
        <source>All files</source>
        <translation>所有文件</translation>
    </message>
    <message>
        <source>Open one or several files</source>
        <translation>打开一个或多个文件</translation>
    </message>
    <message>
        <source>{name} already exists.</source>
        <translation>{name} 已存在。</translation>
    </message>
    <message>
        <source>Replace it</source>
        <translation>替换</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>取消</translation>
    </message>
    <message>
        <source>Print or save the plan</source>
        <translation>打印或保存计划</translation>
    </message>
    <message>
        <source>Work lists</source>
        <translation>派工单</translation>
    </message>
    <message>
        <source>The whole plan in one strip</source>
        <translation>整个计划画成一条</translation>
    </message>
    <message>
        <source>Page</source>
        <translation>页码</translation>
    </message>
    <message>
        <source>Print…</source>
        <translation>打印…</translation>
    </message>
    <message>
        <source>Save as {kind}…</source>
        <translation>保存为 {kind}…</translation>
    </message>
    <message>
        <source>No printer is installed.</source>
        <translation>未安装打印机。</translation>
    </message>
    <message>
        <source>You can save the pages as a PDF, and print that on another computer.</source>
        <translation>可以将这些页面保存为 PDF，再到其他电脑上打印。</translation>
    </message>
    <message>
        <source>not started</source>
        <translation>未开工</translation>
    </message>
    <message>
        <source>waiting</source>
        <translation>等待中</translation>
    </message>
    <message>
        <source>under way</source>
        <translation>进行中</translation>
    </message>
    <message>
        <source>finished there</source>
        <translation>已在该处完成</translation>
    </message>
    <message>
        <source>done</source>
        <translation>已完成</translation>
    </message>
    <message>
        <source>Progress</source>
        <translation>进度</translation>
    </message>
    <message>
        <source>Step and machine</source>
        <translation>工序和机器</translation>
    </message>
    <message>
        <source>Changes to the orders</source>
        <translation>订单的变化</translation>
    </message>
    <message>
        <source>Clear finished orders from the tables</source>
        <translation>从表格中清除已完工的订单</translation>
    </message>
    <message>
        <source>Job</source>
        <translation>工件</translation>
    </message>
    <message>
        <source>Details</source>
        <translation>详情</translation>
    </message>
    <message>
        <source>State</source>
        <translation>状态</translation>
    </message>
    <message>
        <source>Work left</source>
        <translation>剩余工时</translation>
    </message>
    <message>
        <source>Progress follows the plan exported as “{label}”.</source>
        <translation>进度依据导出为“{label}”的计划。</translation>
    </message>
    <message>
        <source>Progress follows the plan printed on {label}.</source>
        <translation>进度依据 {label} 打印的计划。</translation>
    </message>
    <message>
        <source>Progress follows the replan accepted on {label}.</source>
        <translation>进度依据 {label} 采用的重排计划。</translation>
    </message>
    <message>
        <source>No plan has been exported or printed, so progress follows the one on screen.</source>
        <translation>尚未导出或打印过计划，因此进度依据屏幕上的计划。</translation>
    </message>
    <message>
        <source>Replan from now</source>
        <translation>从现在起重排</translation>
    </message>
    <message>
        <source>It is filled in as if all went to plan. Correct what differs.</source>
        <translation>已按一切照计划进行的情况填写。请更正与实际不符之处。</translation>
    </message>
    <message>
        <source>Orders</source>
        <translation>订单</translation>
    </message>
    <message>
        <source>Down</source>
        <translation>停机机器</translation>
    </message>
    <message>
        <source>Questions to answer under Orders: {count}.</source>
        <translation>“订单”页中待回答的问题：{count}。</translation>
    </message>
    <message>
        <source>none</source>
        <translation>无</translation>
    </message>
    <message>
        <source>Use this plan</source>
        <translation>采用此计划</translation>
    </message>
    <message>
        <source>Machine that is down</source>
        <translation>停机的机器</translation>
    </message>
    <message>
        <source>no other</source>
        <translation>没有其他</translation>
    </message>
    <message>
        <source>14:00, or 3 h</source>
        <translation>14:00，或 3 h</translation>
    </message>
    <message>
        <source>time from now</source>
        <translation>从现在起的时长</translation>
    </message>
    <message>
        <source>Down until</source>
        <translation>停机至</translation>
    </message>
    <message>
        <source>until</source>
        <translation>直到</translation>
    </message>
    <message>
        <source>{machine} is listed twice.</source>
        <translation>{machine} 列出了两次。</translation>
    </message>
    <message>
        <source>Say until when {machine} is down.</source>
        <translation>请填写 {machine} 停机到何时。</translation>
    </message>
    <message>
        <source>{machine} until {time}</source>
        <translation>{machine} 至 {time}</translation>
    </message>
    <message>
        <source>Still down: {machines}. Choose one above to change that.</source>
        <translation>仍在停机：{machines}。如需更改，请在上方选择。</translation>
    </message>
    <message>
        <source>Give the time now.</source>
        <translation>请填写现在的时间。</translation>
    </message>
    <message>
        <source>Working out the choices…</source>
        <translation>正在计算方案…</translation>
    </message>
    <message>
        <source>Removed</source>
        <translation>已删除</translation>
    </message>
    <message>
        <source>Removed after its start</source>
        <translation>开工后删除</translation>
    </message>
    <message>
        <source>Changed</source>
        <translation>已修改</translation>
    </message>
    <message>
        <source>Kept, though not in the order list</source>
        <translation>不在订单清单中，但予以保留</translation>
    </message>
    <message>
        <source>Finished and removed</source>
        <translation>已完工并清除</translation>
    </message>
    <message>
        <source>Keep the order</source>
        <translation>保持顺序</translation>
    </message>
    <message>
        <source>Reorder</source>
        <translation>调整顺序</translation>
    </message>
    <message>
        <source>Keep machines and sequences</source>
        <translation>保持机器和顺序</translation>
    </message>
    <message>
        <source>Plan again</source>
        <translation>重新排程</translation>
    </message>
    <message>
        <source>Other times</source>
        <translation>其他工时</translation>
    </message>
    <message>
        <source>Orders: {new:,} new, {gone:,} gone, {changed:,} changed, {finished:,} finished.</source>
        <translation>订单：新增 {new:,}，消失 {gone:,}，修改 {changed:,}，完工 {finished:,}。</translation>
    </message>
    <message>
        <source>{step}: another place on {machine}</source>
        <translation>{step}：在 {machine} 上的顺位有变</translation>
    </message>
    <message>
        <source>The plan so far</source>
        <translation>目前的计划</translation>
    </message>
    <message>
        <source>Searching…</source>
        <translation>正在搜索…</translation>
    </message>
    <message>
        <source>No better plan was found.</source>
        <translation>没有找到更好的计划。</translation>
    </message>
    <message>
        <source>{choice} (recommended)</source>
        <translation>{choice}（推荐）</translation>
    </message>
    <message>
        <source>Add a rush order (times per piece)</source>
        <translation>添加急单（单件工时）</translation>
    </message>
    <message>
        <source>Add a rush order</source>
        <translation>添加急单</translation>
    </message>
    <message>
        <source>Rush order</source>
        <translation>急单</translation>
    </message>
    <message>
        <source>Due: {moment}</source>
        <translation>交期：{moment}</translation>
    </message>
    <message>
        <source>Give it a due date, or it may well come last.</source>
        <translation>请填写交期，否则急单可能排在最后。</translation>
    </message>
    <message>
        <source>The rush order needs a product from Routings.</source>
        <translation>加急订单需要一个“工艺路线”中的产品。</translation>
    </message>
    <message>
        <source>The rush order needs a time on at least one machine.</source>
        <translation>急单至少要在一台机器上有加工时间。</translation>
    </message>
    <message>
        <source>The slider needs failure data.</source>
        <translation>使用滑块需要故障数据。</translation>
    </message>
    <message>
        <source>This method&apos;s buffers follow a fixed rule.</source>
        <translation>此方法的缓冲按固定规则确定。</translation>
    </message>
    <message>
        <source>New line</source>
        <translation>新流水线</translation>
    </message>
    <message>
        <source>Pasted table</source>
        <translation>粘贴的表格</translation>
    </message>
    <message>
        <source>Copy a table in Excel first, with its headers.</source>
        <translation>请先在 Excel 中连同表头复制一个表格。</translation>
    </message>
    <message>
        <source>The program ended with unsaved changes to “{name}”.</source>
        <translation>程序上次结束时，“{name}”有未保存的更改。</translation>
    </message>
    <message>
        <source>Do you want them back?</source>
        <translation>要恢复这些更改吗？</translation>
    </message>
    <message>
        <source>Bring them back</source>
        <translation>恢复</translation>
    </message>
    <message>
        <source>Discard</source>
        <translation>放弃</translation>
    </message>
    <message>
        <source>Not now</source>
        <translation>暂不</translation>
    </message>
    <message>
        <source>Opening {name}…</source>
        <translation>正在打开 {name}…</translation>
    </message>
    <message>
        <source>“{name}” cannot be planned as it is.</source>
        <translation>“{name}”目前无法排程。</translation>
    </message>
    <message>
        <source>Show the cells</source>
        <translation>显示这些单元格</translation>
    </message>
    <message>
        <source>Read like “{name}”. See File › Change how the file is read.</source>
        <translation>已按“{name}”的方式读取。参见“文件 › 更改文件的读取方式”。</translation>
    </message>
    <message>
        <source>The plan is taken to start at {start}. You can change that under Settings.</source>
        <translation>计划按 {start} 开始计算。可在“设置”中更改。</translation>
    </message>
    <message>
        <source>The file could not be opened.</source>
        <translation>无法打开文件。</translation>
    </message>
    <message>
        <source>Move a job</source>
        <translation>移动工件</translation>
    </message>
    <message>
        <source>The stop is in the Stops table. Optimise to plan around it.</source>
        <translation>该停机已写入“停机”表。点击“优化”可绕开它重新安排。</translation>
    </message>
    <message>
        <source>Add a stop</source>
        <translation>添加停机</translation>
    </message>
    <message>
        <source>{step} can go no further that way.</source>
        <translation>{step} 无法再朝该方向移动。</translation>
    </message>
    <message>
        <source>Moved {step} to place {place} on {machine}. Optimise keeps only pinned moves.</source>
        <translation>已将 {step} 移到 {machine} 的第 {place} 位。优化时只保留已固定的移动。</translation>
    </message>
    <message>
        <source>Move an operation</source>
        <translation>移动工序</translation>
    </message>
    <message>
        <source>Pinned operations: {count:,}.</source>
        <translation>已固定的工序：{count:,}。</translation>
    </message>
    <message>
        <source>Jobs may overtake here, so move and pin single operations.</source>
        <translation>此处允许工件相互超越，请移动和固定单道工序。</translation>
    </message>
    <message>
        <source>Moved {job} to position {position}.</source>
        <translation>已将 {job} 移到第 {position} 位。</translation>
    </message>
    <message>
        <source>{job} has started, so it cannot be moved.</source>
        <translation>{job} 已开工，不能移动。</translation>
    </message>
    <message>
        <source>{job} has a place in Pins, so it cannot be moved.</source>
        <translation>{job} 在“固定”表中指定了顺位，因此不能移动。</translation>
    </message>
    <message>
        <source>Move to the machine above</source>
        <translation>移到上方的机器</translation>
    </message>
    <message>
        <source>Move to the machine below</source>
        <translation>移到下方的机器</translation>
    </message>
    <message>
        <source>Pin</source>
        <translation>固定</translation>
    </message>
    <message>
        <source>Pin the sequence up to here</source>
        <translation>固定到此为止的顺序</translation>
    </message>
    <message>
        <source>Add a stop…</source>
        <translation>添加停机…</translation>
    </message>
    <message>
        <source>Unpin</source>
        <translation>取消固定</translation>
    </message>
    <message>
        <source>Pin to this machine</source>
        <translation>固定在此机器</translation>
    </message>
    <message>
        <source>Unpin the job&apos;s position</source>
        <translation>取消固定工件的位置</translation>
    </message>
    <message>
        <source>Pin the job&apos;s position</source>
        <translation>固定工件的位置</translation>
    </message>
    <message>
        <source>Replan</source>
        <translation>重排</translation>
    </message>
    <message>
        <source>Correct the tables first.</source>
        <translation>请先更正表格。</translation>
    </message>
    <message>
        <source>This needs a finished plan that is up to date.</source>
        <translation>需要先有一个已算完且未过期的计划。</translation>
    </message>
    <message>
        <source>Show</source>
        <translation>查看</translation>
    </message>
    <message>
        <source>Replan from now…</source>
        <translation>从现在起重排…</translation>
    </message>
    <message>
        <source>Fill in all machines…</source>
        <translation>填写所有机器…</translation>
    </message>
    <message>
        <source>Details…</source>
        <translation>详情…</translation>
    </message>
    <message>
        <source>Fill in failure data</source>
        <translation>填写故障数据</translation>
    </message>
    <message>
        <source>Correct the marked cells first.</source>
        <translation>请先更正标出的单元格。</translation>
    </message>
    <message>
        <source>Take failure figures from a stop log</source>
        <translation>从停机记录得出故障数据</translation>
    </message>
    <message>
        <source>How the file was read</source>
        <translation>文件的读取方式</translation>
    </message>
    <message>
        <source>Nothing was assumed or left out.</source>
        <translation>没有任何假定或遗漏。</translation>
    </message>
    <message>
        <source>Is this what you meant?</source>
        <translation>这是您的本意吗？</translation>
    </message>
    <message>
        <source>Type each job&apos;s times at the left. Add row adds a job, or on the Machines tab a machine. Double-click a machine&apos;s heading to rename it.</source>
        <translation>请在左侧输入各工件的工时。“添加行”可添加工件，在“机器”页则添加机器。双击机器的列标题可重命名。</translation>
    </message>
    <message>
        <source>The tables have changed, so this plan is out of date.</source>
        <translation>表格已更改，此计划已过期。</translation>
    </message>
    <message>
        <source>There is no failure data. You still get the best order, but no buffers.</source>
        <translation>没有故障数据。仍可得到最佳顺序，但没有缓冲。</translation>
    </message>
    <message>
        <source>There is no failure data. You still get a full plan, but no buffers.</source>
        <translation>没有故障数据。仍可得到完整的计划，但没有缓冲。</translation>
    </message>
    <message>
        <source>{first} (and {count:,} more)</source>
        <translation>{first}（另有 {count:,} 条）</translation>
    </message>
    <message>
        <source>Use the selected plan</source>
        <translation>采用所选计划</translation>
    </message>
    <message>
        <source>Compare</source>
        <translation>对比</translation>
    </message>
    <message>
        <source>Gantt charts</source>
        <translation>甘特图</translation>
    </message>
    <message>
        <source>Runs all four methods with the chosen effort. The paper&apos;s method is slow.</source>
        <translation>按所选的搜索力度运行全部四种方法。论文方法较慢。</translation>
    </message>
    <message>
        <source>Runs three methods with the chosen effort.</source>
        <translation>以所选的计算量运行三种方法。</translation>
    </message>
    <message>
        <source>Method</source>
        <translation>方法</translation>
    </message>
    <message>
        <source>Total delay</source>
        <translation>总延误</translation>
    </message>
    <message>
        <source>Lateness</source>
        <translation>拖期</translation>
    </message>
    <message>
        <source>On plan</source>
        <translation>按计划完成</translation>
    </message>
    <message>
        <source>Objective</source>
        <translation>目标值</translation>
    </message>
    <message>
        <source>Time taken</source>
        <translation>用时</translation>
    </message>
    <message>
        <source>All judged on the same {runs:,} simulated runs, at weight {weight:g}. The lowest objective is best.</source>
        <translation>均用相同的 {runs:,} 次模拟评估，权重为 {weight:g}。目标值越低越好。</translation>
    </message>
    <message>
        <source>Compare the methods</source>
        <translation>对比各方法</translation>
    </message>
    <message>
        <source>{time}, stopped</source>
        <translation>{time}，已中止</translation>
    </message>
    <message>
        <source>Click Optimise to make a plan.</source>
        <translation>点击“优化”生成计划。</translation>
    </message>
    <message>
        <source>Replay a day</source>
        <translation>模拟一天</translation>
    </message>
    <message>
        <source>All machines</source>
        <translation>全部机器</translation>
    </message>
    <message>
        <source>Squeeze every machine into view.</source>
        <translation>压缩行高，显示所有机器。</translation>
    </message>
    <message>
        <source>Run the plan once, with random breakdowns and times.</source>
        <translation>在随机故障和随机工时下将计划运行一次。</translation>
    </message>
    <message>
        <source>Colour the bars</source>
        <translation>横条的着色方式</translation>
    </message>
    <message>
        <source>Only at risk</source>
        <translation>仅看有风险的</translation>
    </message>
    <message>
        <source>Show only the orders that may be late.</source>
        <translation>只显示可能延期的订单。</translation>
    </message>
    <message>
        <source>Zoom out</source>
        <translation>缩小</translation>
    </message>
    <message>
        <source>Zoom in</source>
        <translation>放大</translation>
    </message>
    <message>
        <source>Fit</source>
        <translation>全图</translation>
    </message>
    <message>
        <source>Show the whole plan</source>
        <translation>显示整个计划</translation>
    </message>
    <message>
        <source>Outline: the earlier plan.</source>
        <translation>空心框：原计划。</translation>
    </message>
    <message>
        <source>Orders at risk: {count:,}.</source>
        <translation>有延期风险的订单：{count:,}。</translation>
    </message>
    <message>
        <source>Thin bars: what happened. Red: {repairs} repairs. Orange: {late} late. Finished {finish}.</source>
        <translation>细条：实际情况。红色：{repairs} 次维修。橙色：{late} 道工序延误。完工于 {finish}。</translation>
    </message>
    <message>
        <source>Thin bars: what happened. Red: time lost. Orange: {late} late. Finished {finish}.</source>
        <translation>细条：实际情况。红色：损失的时间。橙色：{late} 道延误。完工于 {finish}。</translation>
    </message>
    <message>
        <source>Planned finish</source>
        <translation>计划完工</translation>
    </message>
    <message>
        <source>9 times in 10 by</source>
        <translation>九成把握完工于</translation>
    </message>
    <message>
        <source>Operations on plan</source>
        <translation>按计划完成的工序</translation>
    </message>
    <message>
        <source>Expected lateness</source>
        <translation>预计拖期</translation>
    </message>
    <message>
        <source>Say how much repairs vary: Edit › Fill in failure data.</source>
        <translation>请说明维修时间的波动：编辑 › 填写故障数据。</translation>
    </message>
    <message>
        <source>This puts at risk: {jobs}</source>
        <translation>这会使以下订单有延期风险：{jobs}</translation>
    </message>
    <message>
        <source>When the last operation ends on paper, buffers included.</source>
        <translation>计划中最后一道工序结束的时间，含缓冲。</translation>
    </message>
    <message>
        <source>The average of {runs:,} simulated runs, ± {error} (quality robustness, z_q).</source>
        <translation>{runs:,} 次模拟的平均值，± {error}（质量鲁棒性 z_q）。</translation>
    </message>
    <message>
        <source>A finish that you can promise.</source>
        <translation>可以对外承诺的完工时间。</translation>
    </message>
    <message>
        <source>Delay per operation: {each}. In all: {total} (solution robustness, z_s).</source>
        <translation>每道工序的延误：{each}。合计：{total}（解鲁棒性 z_s）。</translation>
    </message>
    <message>
        <source>Time past the due dates, by priority. Orders at risk: {jobs}</source>
        <translation>超过交期的时间，按优先级加权。有风险的订单：{jobs}</translation>
    </message>
    <message>
        <source>the same before the stop</source>
        <translation>与添加停机前相同</translation>
    </message>
    <message>
        <source>{difference} for the stop</source>
        <translation>因停机 {difference}</translation>
    </message>
    <message>
        <source>{chance} before the stop</source>
        <translation>添加停机前为 {chance}</translation>
    </message>
    <message>
        <source>{chance} before the move</source>
        <translation>移动前为 {chance}</translation>
    </message>
    <message>
        <source>{chance} without buffers</source>
        <translation>无缓冲时为 {chance}</translation>
    </message>
    <message>
        <source>the same before the move</source>
        <translation>与移动前相同</translation>
    </message>
    <message>
        <source>the same without buffers</source>
        <translation>与无缓冲时相同</translation>
    </message>
    <message>
        <source>{difference} for the move</source>
        <translation>因移动 {difference}</translation>
    </message>
    <message>
        <source>{difference} for buffers</source>
        <translation>因缓冲 {difference}</translation>
    </message>
    <message>
        <source>Deliveries</source>
        <translation>交付</translation>
    </message>
    <message>
        <source>90% promise time</source>
        <translation>90% 承诺时间</translation>
    </message>
    <message>
        <source>Due</source>
        <translation>交期</translation>
    </message>
    <message>
        <source>Chance on time</source>
        <translation>准时概率</translation>
    </message>
    <message>
        <source>Lots</source>
        <translation>批次数</translation>
    </message>
    <message>
        <source>Machine</source>
        <translation>机器</translation>
    </message>
    <message>
        <source>Order</source>
        <translation>顺序</translation>
    </message>
    <message>
        <source>Move earlier</source>
        <translation>提前</translation>
    </message>
    <message>
        <source>Move later</source>
        <translation>推后</translation>
    </message>
    <message>
        <source>Drag a job here or in the Gantt chart. Optimise works around pinned jobs.</source>
        <translation>可在此处或甘特图中拖动工件。优化时不会移动已固定的工件。</translation>
    </message>
    <message>
        <source>Jobs are listed by their first start. Move operations in the Gantt chart.</source>
        <translation>工件按首次开工时间排列。请在甘特图中移动工序。</translation>
    </message>
    <message>
        <source>{job} (started)</source>
        <translation>{job}（已开工）</translation>
    </message>
    <message>
        <source>{job} (pinned)</source>
        <translation>{job}（已固定）</translation>
    </message>
    <message>
        <source>Normal</source>
        <translation>标准</translation>
    </message>
    <message>
        <source>Quick: 2 seconds</source>
        <translation>快速：2 秒</translation>
    </message>
    <message>
        <source>Thorough: 1 minute</source>
        <translation>充分：1 分钟</translation>
    </message>
    <message>
        <source>Long: 10 minutes</source>
        <translation>长时间：10 分钟</translation>
    </message>
    <message>
        <source>Population</source>
        <translation>种群规模</translation>
    </message>
    <message>
        <source>Generations</source>
        <translation>迭代代数</translation>
    </message>
    <message>
        <source>Crossover probability</source>
        <translation>交叉概率</translation>
    </message>
    <message>
        <source>Mutation probability</source>
        <translation>变异概率</translation>
    </message>
    <message>
        <source>Search rounds, r_max</source>
        <translation>搜索轮数 r_max</translation>
    </message>
    <message>
        <source>Finish sooner or keep to plan</source>
        <translation>尽早完工或按计划执行</translation>
    </message>
    <message>
        <source>More buffer to the right. This is the paper&apos;s weight α, from 1 to 0.01.</source>
        <translation>越往右缓冲越多。这就是论文中的权重 α，从 1 到 0.01。</translation>
    </message>
    <message>
        <source>Keep the table&apos;s job order</source>
        <translation>保持表中的工件顺序</translation>
    </message>
    <message>
        <source>Dispatch in the table&apos;s order</source>
        <translation>按表格顺序派工</translation>
    </message>
    <message>
        <source>No search: each operation goes to the machine that can finish it first.</source>
        <translation>不搜索：每道工序交给能最早完成它的机器。</translation>
    </message>
    <message>
        <source>Finish sooner</source>
        <translation>尽早完工</translation>
    </message>
    <message>
        <source>Keep to plan</source>
        <translation>按计划执行</translation>
    </message>
    <message>
        <source>Effort</source>
        <translation>搜索力度</translation>
    </message>
    <message>
        <source>Advanced</source>
        <translation>高级</translation>
    </message>
    <message>
        <source>Weight α</source>
        <translation>权重 α</translation>
    </message>
    <message>
        <source>Random seed</source>
        <translation>随机种子</translation>
    </message>
    <message>
        <source>Threads</source>
        <translation>线程数</translation>
    </message>
    <message>
        <source>First start: preparing the optimiser for this computer…</source>
        <translation>首次启动：正在为本机准备优化器…</translation>
    </message>
    <message>
        <source>Optimising: {progress}. Stop keeps the best plan.</source>
        <translation>正在优化：{progress}。停止时保留最佳计划。</translation>
    </message>
    <message>
        <source>Optimising…</source>
        <translation>正在优化…</translation>
    </message>
    <message>
        <source>Refining the buffers…</source>
        <translation>正在细化缓冲…</translation>
    </message>
    <message>
        <source>Figures from {runs:,} simulated runs.</source>
        <translation>数据来自 {runs:,} 次模拟。</translation>
    </message>
    <message>
        <source>Open a workbook, click Optimise, drag the slider, export the schedule.</source>
        <translation>打开工作簿，点击“优化”，拖动滑块，导出排程。</translation>
    </message>
    <message>
        <source>Your line or shop</source>
        <translation>您的流水线或车间</translation>
    </message>
    <message>
        <source>Open a workbook…</source>
        <translation>打开工作簿…</translation>
    </message>
    <message>
        <source>Type in a new line</source>
        <translation>手动输入新流水线</translation>
    </message>
    <message>
        <source>Or drop one or several files here.</source>
        <translation>也可将一个或多个文件拖放到此处。</translation>
    </message>
    <message>
        <source>Try an example</source>
        <translation>试用示例</translation>
    </message>
    <message>
        <source>Recent</source>
        <translation>最近使用</translation>
    </message>
    <message>
        <source>The printer did not accept the pages</source>
        <translation>打印机未接收这些页面</translation>
    </message>
    <message>
        <source>{name} already exists</source>
        <translation>{name} 已存在</translation>
    </message>
    <message>
        <source>Position</source>
        <translation>位置</translation>
    </message>
    <message>
        <source>Start</source>
        <translation>开始</translation>
    </message>
    <message>
        <source>Duration</source>
        <translation>时长</translation>
    </message>
    <message>
        <source>Failure figures from “{name}”</source>
        <translation>由“{name}”得出的故障数据</translation>
    </message>
    <message>
        <source>estimated from the shifts</source>
        <translation>按班次估算</translation>
    </message>
    <message>
        <source>such as 400 h</source>
        <translation>例如 400 h</translation>
    </message>
    <message>
        <source>Use these figures</source>
        <translation>采用这些数据</translation>
    </message>
    <message>
        <source>Reading the log…</source>
        <translation>正在读取记录…</translation>
    </message>
    <message>
        <source>Each machine&apos;s running time during the log</source>
        <translation>记录期间每台机器的运行时间</translation>
    </message>
    <message>
        <source>The unit of the workbook&apos;s times</source>
        <translation>工作簿中时间的单位</translation>
    </message>
    <message>
        <source>In which unit are the workbook&apos;s times?</source>
        <translation>工作簿中的时间以什么为单位？</translation>
    </message>
    <message>
        <source>few stops</source>
        <translation>停机次数少</translation>
    </message>
    <message>
        <source>not in the workbook</source>
        <translation>不在工作簿中</translation>
    </message>
    <message>
        <source>Every row counts as a breakdown. Untick planned stops and waiting.</source>
        <translation>每一行都算作故障。请取消勾选计划停机和等待。</translation>
    </message>
    <message>
        <source>Durations are in {time_unit}.</source>
        <translation>时长的单位是 {time_unit}。</translation>
    </message>
    <message>
        <source>Processing</source>
        <translation>加工</translation>
    </message>
    <message>
        <source>Buffer</source>
        <translation>缓冲</translation>
    </message>
    <message>
        <source>Finish</source>
        <translation>完成</translation>
    </message>
    <message>
        <source>Changeover</source>
        <translation>换型</translation>
    </message>
    <message>
        <source>No.</source>
        <translation>序号</translation>
    </message>
    <message>
        <source>Step</source>
        <translation>工序号</translation>
    </message>
    <message>
        <source>Goes to</source>
        <translation>送往</translation>
    </message>
    <message>
        <source>Hand nothing on before its planned finish.</source>
        <translation>未到计划完成时间，不得转入下道工序。</translation>
    </message>
    <message>
        <source>{machine} (continued)</source>
        <translation>{machine}（续）</translation>
    </message>
    <message>
        <source>Issued {time}</source>
        <translation>下达于 {time}</translation>
    </message>
    <message>
        <source>Plan from {time}</source>
        <translation>计划起始：{time}</translation>
    </message>
    <message>
        <source>Part done</source>
        <translation>部分完成</translation>
    </message>
    <message>
        <source>Save the changes to “{name}”?</source>
        <translation>要保存对“{name}”的更改吗？</translation>
    </message>
    <message>
        <source>You have changed the plan, and only an export keeps it.</source>
        <translation>您已修改计划，只有导出才能保留它。</translation>
    </message>
    <message>
        <source>They will be lost otherwise.</source>
        <translation>否则这些更改将丢失。</translation>
    </message>
    <message>
        <source>{name} (planner)</source>
        <translation>{name}（排程用）</translation>
    </message>
    <message>
        <source>Save the workbook</source>
        <translation>保存工作簿</translation>
    </message>
    <message>
        <source>Save a blank template</source>
        <translation>保存空白模板</translation>
    </message>
    <message>
        <source>Flow shop template</source>
        <translation>流水线排程模板</translation>
    </message>
    <message>
        <source>Sent to the printer.</source>
        <translation>已发送到打印机。</translation>
    </message>
    <message>
        <source>Saved {path}</source>
        <translation>已保存 {path}</translation>
    </message>
    <message>
        <source>The file could not be saved. Nothing has been lost.</source>
        <translation>无法保存文件。数据没有丢失。</translation>
    </message>
    <message>
        <source>Retry</source>
        <translation>重试</translation>
    </message>
    <message>
        <source>Delete the lock and save</source>
        <translation>删除锁定文件并保存</translation>
    </message>
    <message>
        <source>Saving {path}…</source>
        <translation>正在保存 {path}…</translation>
    </message>
    <message>
        <source>{name} schedule</source>
        <translation>{name} 排程</translation>
    </message>
    <message>
        <source>Export the schedule</source>
        <translation>导出排程</translation>
    </message>
    <message>
        <source>Choose another name.</source>
        <translation>请换一个名称。</translation>
    </message>
    <message>
        <source>{name} has something that would be lost, such as comments, formulas or other sheets.</source>
        <translation>{name} 中有会丢失的内容，例如批注、公式或其他工作表。</translation>
    </message>
    <message>
        <source>{name} has been changed in another program, and those changes would be lost.</source>
        <translation>{name} 已在其他程序中修改，这些修改会丢失。</translation>
    </message>
    <message>
        <source>The last row cannot be removed.</source>
        <translation>不能删除最后一行。</translation>
    </message>
    <message>
        <source>Job {number}</source>
        <translation>工件 {number}</translation>
    </message>
    <message>
        <source>Machine {number}</source>
        <translation>机器 {number}</translation>
    </message>
    <message>
        <source>A machine needs a name.</source>
        <translation>机器必须有名称。</translation>
    </message>
    <message>
        <source>{name} is named after its row in Machines. Rename that.</source>
        <translation>{name} 的名称来自“机器”表中的一行，请重命名该行。</translation>
    </message>
    <message>
        <source>Two machines are named “{name}”.</source>
        <translation>有两台机器都叫“{name}”。</translation>
    </message>
    <message>
        <source>Time between
breakdowns</source>
        <translation>平均故障
间隔</translation>
    </message>
    <message>
        <source>Rate (pcs/h)</source>
        <translation>产能（件/小时）</translation>
    </message>
    <message>
        <source>Processing time. Leave it blank if the job skips this machine.</source>
        <translation>加工时间。工件不经过这台机器时留空。</translation>
    </message>
    <message>
        <source>Pieces in the job. Settings says whether times are per piece.</source>
        <translation>工件的件数。工时是否按单件计，见“设置”。</translation>
    </message>
    <message>
        <source>The earliest start: a date, or working time after the plan&apos;s start.</source>
        <translation>最早开始时间：日期，或自计划开始起的工作时间。</translation>
    </message>
    <message>
        <source>A date, or working time after the plan&apos;s start. A date alone means its end.</source>
        <translation>日期，或自计划开始起的工作时间。只写日期表示当天结束时。</translation>
    </message>
    <message>
        <source>How much this job&apos;s lateness counts. Blank is 1.</source>
        <translation>该工件拖期的重要程度。留空为 1。</translation>
    </message>
    <message>
        <source>Changeovers depend on the families of two jobs in a row.</source>
        <translation>换型时间取决于前后两个工件的产品族。</translation>
    </message>
    <message>
        <source>unlimited</source>
        <translation>不限</translation>
    </message>
    <message>
        <source>Pins the job to this place in the order. 1 is first.</source>
        <translation>把工件固定在顺序中的这个位置。1 为最先。</translation>
    </message>
    <message>
        <source>Kept and exported, but not used in planning.</source>
        <translation>会保留并导出，但不用于排程。</translation>
    </message>
    <message>
        <source>Several machines alike: Lathe with 3 is Lathe 1 to Lathe 3. Blank is 1. With “unlimited” it takes any number of jobs at once.</source>
        <translation>多台相同的机器：“车床”填 3 即车床 1 至车床 3。留空为 1。填“不限”表示可同时加工任意数量的工件。</translation>
    </message>
    <message>
        <source>Average running time between breakdowns (MTBF, or 1/λ). Blank: it never fails.</source>
        <translation>两次故障之间的平均运行时间（MTBF，即 1/λ）。留空表示从不故障。</translation>
    </message>
    <message>
        <source>Average time to repair it (MTTR).</source>
        <translation>平均维修时间（MTTR）。</translation>
    </message>
    <message>
        <source>Standard deviation over mean of the repair time. Blank: always the same.</source>
        <translation>维修时间的标准差除以均值。留空表示每次相同。</translation>
    </message>
    <message>
        <source>When the machine is first free: a date, or working time after the start.</source>
        <translation>机器最早可用的时间：日期，或自计划开始起的工作时间。</translation>
    </message>
    <message>
        <source>A weekday, a range such as Mon-Fri, or a date. A date with no hours is a holiday.</source>
        <translation>星期几、“周一至周五”这样的范围，或日期。没有时间的日期为假日。</translation>
    </message>
    <message>
        <source>Work left on that machine. 0: the job has finished there.</source>
        <translation>在该机器上的剩余工时。0 表示在该机器上已完成。</translation>
    </message>
    <message>
        <source>The job follows this product&apos;s steps in Routings. Blank: the job&apos;s own name.</source>
        <translation>工件按“工艺路线”中该产品的工序加工。留空：按工件自己的名称查找。</translation>
    </message>
    <message>
        <source>Splits the quantity into lots, which move through the shop one by one.</source>
        <translation>把数量分成若干批，各批分别流转。</translation>
    </message>
    <message>
        <source>Machines of one stage do the same work, and each step goes to one of them.</source>
        <translation>同一工段的机器做相同的工作，每道工序只安排给其中一台。</translation>
    </message>
    <message>
        <source>Standard deviation over mean of the processing time: 0.2 is 20%. Blank: always as planned.</source>
        <translation>加工时间的标准差与均值之比：0.2 即 20%。留空：始终与计划相同。</translation>
    </message>
    <message>
        <source>A date, or working time after the plan&apos;s start.</source>
        <translation>日期，或计划开始后的工作时间。</translation>
    </message>
    <message>
        <source>A date alone means its end. Blank: the machine never opens again.</source>
        <translation>只写日期表示当天结束时。留空：该机器不再开机。</translation>
    </message>
    <message>
        <source>Its number in Routings, or the stage. Needed if the job visits a machine twice.</source>
        <translation>它在“工艺路线”中的工序号，或工段。工件两次经过同一机器时必须填写。</translation>
    </message>
    <message>
        <source>How far up the machine&apos;s sequence it is. 1 is first. Blank: anywhere.</source>
        <translation>它在该机器顺序中排第几。1 为最先。留空：不限。</translation>
    </message>
    <message>
        <source>The end of a transfer that is under way.</source>
        <translation>正在进行的转运的结束时间。</translation>
    </message>
    <message>
        <source>2 halves the machine&apos;s times, but not its set-ups. Blank is 1.</source>
        <translation>填 2 则该机器的工时减半，准备时间不变。留空为 1。</translation>
    </message>
    <message>
        <source>A product in Jobs, or a job&apos;s name.</source>
        <translation>“工件”表中的产品，或工件的名称。</translation>
    </message>
    <message>
        <source>Steps run in the order of their numbers. Rows with one number are alternatives.</source>
        <translation>工序按工序号从小到大进行。工序号相同的行互为备选。</translation>
    </message>
    <message>
        <source>A machine, or a stage for any of its machines.</source>
        <translation>一台机器，或一个工段（其中任意一台机器）。</translation>
    </message>
    <message>
        <source>Per piece or per job, as Settings says. 0 without a Setup skips the step.</source>
        <translation>单件或整批，由“设置”决定。填 0 且没有准备时间则跳过该工序。</translation>
    </message>
    <message>
        <source>Pieces per hour, instead of a Time.</source>
        <translation>每小时件数，可代替时间。</translation>
    </message>
    <message>
        <source>Added once per lot, when the lot is at the machine.</source>
        <translation>每批计一次，须等该批到达机器后进行。</translation>
    </message>
    <message>
        <source>The wait before the next step, such as transport or drying. It holds no machine.</source>
        <translation>下一道工序之前的等待，如运输或晾干。不占用机器。</translation>
    </message>
    <message>
        <source>What the plan calls this step. Blank: its stage.</source>
        <translation>计划中这道工序的名称。留空：用其工段名。</translation>
    </message>
    <message>
        <source>{title}
(only a note)</source>
        <translation>{title}
（仅备注）</translation>
    </message>
    <message>
        <source>Edit</source>
        <translation>编辑</translation>
    </message>
    <message>
        <source>Finished. It is not planned again.</source>
        <translation>已完工，不再排程。</translation>
    </message>
    <message>
        <source>not stated</source>
        <translation>未指定</translation>
    </message>
    <message>
        <source>seconds</source>
        <translation>秒</translation>
    </message>
    <message>
        <source>minutes</source>
        <translation>分钟</translation>
    </message>
    <message>
        <source>hours</source>
        <translation>小时</translation>
    </message>
    <message>
        <source>days of 24 hours</source>
        <translation>天（24 小时）</translation>
    </message>
    <message>
        <source>per job</source>
        <translation>整批</translation>
    </message>
    <message>
        <source>per piece</source>
        <translation>单件</translation>
    </message>
    <message>
        <source>yes</source>
        <translation>是</translation>
    </message>
    <message>
        <source>no</source>
        <translation>否</translation>
    </message>
    <message>
        <source>What the numbers in the tables mean. They are not converted.</source>
        <translation>表中数字的单位。更改单位不会换算数字。</translation>
    </message>
    <message>
        <source>With a start, the plan shows dates and clock times.</source>
        <translation>填写后，计划将显示日期和时刻。</translation>
    </message>
    <message>
        <source>Times per piece are multiplied by each job&apos;s quantity.</source>
        <translation>单件工时会乘以各工件的数量。</translation>
    </message>
    <message>
        <source>With no, every machine takes the jobs in one order. Not stated, it is no on a plain line and yes elsewhere.</source>
        <translation>选“否”时，所有机器按同一顺序加工。未说明时，简单流水线为“否”，其他为“是”。</translation>
    </message>
    <message>
        <source>Overtaking</source>
        <translation>允许超越</translation>
    </message>
    <message>
        <source>Change a setting</source>
        <translation>更改设置</translation>
    </message>
    <message>
        <source>Settings</source>
        <translation>设置</translation>
    </message>
    <message>
        <source>Shop rules</source>
        <translation>车间规则</translation>
    </message>
    <message>
        <source>Show the columns and tables for due dates, routings, shifts and more.</source>
        <translation>显示交期、工艺路线、班次等列和表。</translation>
    </message>
    <message>
        <source>Add row</source>
        <translation>添加行</translation>
    </message>
    <message>
        <source>Remove</source>
        <translation>删除</translation>
    </message>
    <message>
        <source>Remove rows</source>
        <translation>删除行</translation>
    </message>
    <message>
        <source>Move up</source>
        <translation>上移</translation>
    </message>
    <message>
        <source>Move down</source>
        <translation>下移</translation>
    </message>
    <message>
        <source>Remove the finished jobs from the tables</source>
        <translation>从表格中删除已完工的工件</translation>
    </message>
    <message>
        <source>Clear finished jobs</source>
        <translation>清除已完工的工件</translation>
    </message>
    <message>
        <source>Clear {count} finished</source>
        <translation>清除 {count} 个已完工件</translation>
    </message>
    <message>
        <source>Cut</source>
        <translation>剪切</translation>
    </message>
    <message>
        <source>Copy</source>
        <translation>复制</translation>
    </message>
    <message>
        <source>Paste</source>
        <translation>粘贴</translation>
    </message>
    <message>
        <source>Clear</source>
        <translation>清除</translation>
    </message>
    <message>
        <source>Add a column of times</source>
        <translation>添加工时列</translation>
    </message>
    <message>
        <source>Remove columns of times</source>
        <translation>删除工时列</translation>
    </message>
    <message>
        <source>The copied range is wider than the table. Add machines first, or use File › New from clipboard.</source>
        <translation>复制的区域比表格宽。请先添加机器，或使用“文件 › 从剪贴板新建”。</translation>
    </message>
    <message>
        <source>Move rows</source>
        <translation>移动行</translation>
    </message>
    <message>
        <source>Rename the machine</source>
        <translation>重命名机器</translation>
    </message>
    <message>
        <source>Name</source>
        <translation>名称</translation>
    </message>
    <message>
        <source>Machine or stage</source>
        <translation>机器或工段</translation>
    </message>
    <message>
        <source>As the system</source>
        <translation>跟随系统</translation>
    </message>
    <message>
        <source>Light</source>
        <translation>浅色</translation>
    </message>
    <message>
        <source>Dark</source>
        <translation>深色</translation>
    </message>
    <message>
        <source>The seed cannot be negative.</source>
        <translation>随机种子不能为负数。</translation>
    </message>
    <message>
        <source>Note {label}</source>
        <translation>备注 {label}</translation>
    </message>
    <message>
        <source>{table} is NOT planned for: shifts need a plan start.</source>
        <translation>排程【未】考虑 {table}：班次需要计划开始时间。</translation>
    </message>
    <message>
        <source>{column} was kept as a note and NOT planned for: dates, as in {place}, need a plan start and a time unit.</source>
        <translation>{column} 仅作为备注保留，未用于排程：日期（如 {place}）需要计划开始时间和时间单位。</translation>
    </message>
    <message>
        <source>The numbers in {column} look like dates that have lost their format.</source>
        <translation>{column} 中的数字像是丢失了格式的日期。</translation>
    </message>
    <message>
        <source>{place}: {message} They were read as working time.</source>
        <translation>{place}：{message}已按工作时间读取。</translation>
    </message>
    <message>
        <source>{message} What are they?</source>
        <translation>{message}它们是什么？</translation>
    </message>
    <message>
        <source>{column} differs between the rows of one job, as in {place}. Make it the same, or leave it out.</source>
        <translation>同一工件各行的 {column} 不一致，例如 {place}。请改为一致，或不读取该列。</translation>
    </message>
    <message>
        <source>This cannot be taken off the quantity.</source>
        <translation>无法从数量中扣除此值。</translation>
    </message>
    <message>
        <source>{place}: Nothing is left to make, so it was not read.</source>
        <translation>{place}：已没有待生产的数量，因此未读取。</translation>
    </message>
    <message>
        <source>The quantity is missing.</source>
        <translation>缺少数量。</translation>
    </message>
    <message>
        <source>The jobs have no names, so they were numbered J1, J2, …</source>
        <translation>工件没有名称，已编号为 J1、J2……</translation>
    </message>
    <message>
        <source>{place} is now “{unique}”</source>
        <translation>{place} 改为“{unique}”</translation>
    </message>
    <message>
        <source>Repeated job names were numbered: {repeats}.</source>
        <translation>重复的工件名称已加编号：{repeats}。</translation>
    </message>
    <message>
        <source>Blank times that were read as skipped machines: {blanks:,}.</source>
        <translation>按不经过该机器处理的空白工时：{blanks:,} 个。</translation>
    </message>
    <message>
        <source>There is no Machines table, so each of these is one machine: {names}.</source>
        <translation>没有“机器”表，因此以下每个名称都是一台机器：{names}。</translation>
    </message>
    <message>
        <source>The machines, in line order: {names}.</source>
        <translation>机器（按产线顺序）：{names}。</translation>
    </message>
    <message>
        <source>{place} was not read.</source>
        <translation>未读取 {place}。</translation>
    </message>
    <message>
        <source>“{name}” is not a machine of the jobs table, which has {names}.</source>
        <translation>“{name}”不是工件表中的机器。工件表中有：{names}。</translation>
    </message>
    <message>
        <source>The machine&apos;s name is missing.</source>
        <translation>缺少机器名称。</translation>
    </message>
    <message>
        <source>Several machines at one stage need Format version 2, in Settings.</source>
        <translation>一个工段有多台机器时，“设置”中的格式版本须为 2。</translation>
    </message>
    <message>
        <source>The machine {name} is listed twice.</source>
        <translation>机器 {name} 列出了两次。</translation>
    </message>
    <message>
        <source>Not listed on sheet {sheet}: {absent}.</source>
        <translation>工作表 {sheet} 中未列出：{absent}。</translation>
    </message>
    <message>
        <source>A failure rate cannot be negative.</source>
        <translation>故障率不能为负数。</translation>
    </message>
    <message>
        <source>The failure rate contradicts the MTBF. Give one of them.</source>
        <translation>故障率与 MTBF 矛盾。请只给出其中一个。</translation>
    </message>
    <message>
        <source>“{text}” is not a time unit. Use s, min, h or d.</source>
        <translation>“{text}”不是时间单位。请使用 s、min、h 或 d。</translation>
    </message>
    <message>
        <source>{column} contradicts Times, which is “{times}”.</source>
        <translation>{column} 与设置中的工时“{times}”矛盾。</translation>
    </message>
    <message>
        <source>“{text}” is not a unit for rates. Give pieces per s, min, h or d, as in “Rate (pcs/h)”.</source>
        <translation>“{text}”不是产能的单位。请使用每秒、每分钟、每小时或每天的件数，如“产能（件/小时）”。</translation>
    </message>
    <message>
        <source>With Shifts, a day could be 24 hours or a working day. Give the rate per hour.</source>
        <translation>有班次时，一天可能指 24 小时，也可能指一个工作日。请填写每小时的产能。</translation>
    </message>
    <message>
        <source>{place}: a day was read as 24 hours of work.</source>
        <translation>{place}：一天按 24 小时工作时间读取。</translation>
    </message>
    <message>
        <source>The unit beside this number is not a unit of time, such as min or h.</source>
        <translation>此数字旁的单位不是时间单位（如 min 或 h）。</translation>
    </message>
    <message>
        <source>{column} is in {unit}, but the processing times have no Time unit.</source>
        <translation>{column} 的单位是 {unit}，但加工时间没有时间单位。</translation>
    </message>
    <message>
        <source>“{shown}” is not a date.</source>
        <translation>“{shown}”不是日期。</translation>
    </message>
    <message>
        <source>The cell holds the error {text}.</source>
        <translation>单元格中是错误值 {text}。</translation>
    </message>
    <message>
        <source>The formula {text} has no saved value. Open the file in Excel or LibreOffice, and save it again.</source>
        <translation>公式 {text} 没有已保存的值。请用 Excel 或 LibreOffice 打开文件并重新保存。</translation>
    </message>
    <message>
        <source>Sheet {name} has over {max_rows:,} rows or {max_cells:,} cells. The limits are {max_jobs:,} jobs, {max_machines} machines and {max_operations:,} operations.</source>
        <translation>工作表 {name} 超过 {max_rows:,} 行或 {max_cells:,} 个单元格。上限为 {max_jobs:,} 个工件、{max_machines} 台机器和 {max_operations:,} 道工序。</translation>
    </message>
    <message>
        <source>Row {label}</source>
        <translation>第 {label} 行</translation>
    </message>
    <message>
        <source>Column {label}</source>
        <translation>{label} 列</translation>
    </message>
    <message>
        <source>Several tables could hold the processing times. Which is to be read?</source>
        <translation>有多个表格可能包含加工时间。应读取哪一个？</translation>
    </message>
    <message>
        <source>The headers of {table} do not tell whether its numbers are times. What is this table?</source>
        <translation>从 {table} 的表头看不出其中的数字是不是工时。这是什么表？</translation>
    </message>
    <message>
        <source>The row above seems to announce {jobs} jobs on {machines} machines, but what follows is not a full table of that size. The file may be cut short.</source>
        <translation>上一行似乎表明有 {jobs} 个工件、{machines} 台机器，但其后并不是这一规模的完整表格。文件可能不完整。</translation>
    </message>
    <message>
        <source>a row per job</source>
        <translation>每个工件一行</translation>
    </message>
    <message>
        <source>The lines above these numbers seem to be counts. Is a row a job or a machine?</source>
        <translation>这些数字上方的几行似乎是个数。每一行是一个工件还是一台机器？</translation>
    </message>
    <message>
        <source>These numbers count the steps of each job, so there are no processing times. Add a table with each job&apos;s time on each machine.</source>
        <translation>这些数字是各工件的工序数，因此没有加工时间。请添加一个表格，给出每个工件在每台机器上的工时。</translation>
    </message>
    <message>
        <source>There are orders, but no processing times. Open this together with the file of routings: for each product its machines, and a time or a rate on each.</source>
        <translation>有订单，但没有加工时间。请与工艺路线文件一起打开：其中应有每种产品的机器，以及各机器上的工时或产能。</translation>
    </message>
    <message>
        <source>No processing times were found. A plan needs, for each job or product, its machines and a time or a rate on each. If they are there under other words, name their columns in a mapping.</source>
        <translation>没有找到加工时间。排程需要每个工件或产品的机器，以及各机器上的工时或产能。如果它们使用了别的名称，请在映射中指定这些列。</translation>
    </message>
    <message>
        <source>a row per machine</source>
        <translation>每台机器一行</translation>
    </message>
    <message>
        <source>a row per job, as pairs of machine and time</source>
        <translation>每个工件一行，机器与时间成对</translation>
    </message>
    <message>
        <source>job names</source>
        <translation>工件名称</translation>
    </message>
    <message>
        <source>priorities (larger is more urgent)</source>
        <translation>优先级（越大越紧急）</translation>
    </message>
    <message>
        <source>priorities (0 is normal, larger is more urgent)</source>
        <translation>优先级（0 为普通，越大越紧急）</translation>
    </message>
    <message>
        <source>ranks (1 is the most urgent)</source>
        <translation>排名（1 最紧急）</translation>
    </message>
    <message>
        <source>which rows to leave out</source>
        <translation>哪些行不读取</translation>
    </message>
    <message>
        <source>each row&apos;s time unit</source>
        <translation>每行的时间单位</translation>
    </message>
    <message>
        <source>set-up times</source>
        <translation>准备时间</translation>
    </message>
    <message>
        <source>machine names</source>
        <translation>机器名称</translation>
    </message>
    <message>
        <source>lists of alternative machines</source>
        <translation>备选机器列表</translation>
    </message>
    <message>
        <source>stages</source>
        <translation>工段</translation>
    </message>
    <message>
        <source>numbers of machines</source>
        <translation>机器台数</translation>
    </message>
    <message>
        <source>failure rates</source>
        <translation>故障率</translation>
    </message>
    <message>
        <source>repair times</source>
        <translation>维修时间</translation>
    </message>
    <message>
        <source>repair variations</source>
        <translation>维修波动</translation>
    </message>
    <message>
        <source>the family before</source>
        <translation>换型前的产品族</translation>
    </message>
    <message>
        <source>step names</source>
        <translation>工序名称</translation>
    </message>
    <message>
        <source>rates</source>
        <translation>产能</translation>
    </message>
    <message>
        <source>transfer times</source>
        <translation>转运时间</translation>
    </message>
    <message>
        <source>the pieces that a time is for</source>
        <translation>工时对应的件数</translation>
    </message>
    <message>
        <source>what each row&apos;s time is for</source>
        <translation>每行工时的口径</translation>
    </message>
    <message>
        <source>each row&apos;s unit of set-up time</source>
        <translation>每行准备时间的单位</translation>
    </message>
    <message>
        <source>each row&apos;s unit of transfer time</source>
        <translation>每行转运时间的单位</translation>
    </message>
    <message>
        <source>alternative machines</source>
        <translation>备选机器</translation>
    </message>
    <message>
        <source>an alternative machine&apos;s times</source>
        <translation>备选机器的工时</translation>
    </message>
    <message>
        <source>an alternative machine&apos;s set-up times</source>
        <translation>备选机器的准备时间</translation>
    </message>
    <message>
        <source>a machine</source>
        <translation>机器</translation>
    </message>
    <message>
        <source>a machine&apos;s rates</source>
        <translation>某台机器的产能</translation>
    </message>
    <message>
        <source>a machine&apos;s set-up times</source>
        <translation>某台机器的准备时间</translation>
    </message>
    <message>
        <source>a machine&apos;s step numbers</source>
        <translation>某台机器的工序号</translation>
    </message>
    <message>
        <source>routes</source>
        <translation>路线</translation>
    </message>
    <message>
        <source>speeds</source>
        <translation>速度</translation>
    </message>
    <message>
        <source>the family after</source>
        <translation>换型后的产品族</translation>
    </message>
    <message>
        <source>times to this family</source>
        <translation>换到此产品族的时间</translation>
    </message>
    <message>
        <source>the start of each stop</source>
        <translation>每次停机的开始</translation>
    </message>
    <message>
        <source>the end of each stop</source>
        <translation>每次停机的结束</translation>
    </message>
    <message>
        <source>durations</source>
        <translation>时长</translation>
    </message>
    <message>
        <source>dates</source>
        <translation>日期</translation>
    </message>
    <message>
        <source>the dates of the ends</source>
        <translation>结束的日期</translation>
    </message>
    <message>
        <source>hours and minutes</source>
        <translation>小时和分钟</translation>
    </message>
    <message>
        <source>minutes and seconds</source>
        <translation>分钟和秒</translation>
    </message>
    <message>
        <source>alternatives: a job uses one of them</source>
        <translation>备选：工件使用其中一台</translation>
    </message>
    <message>
        <source>alternatives: a job needs just one of all its machines</source>
        <translation>备选：工件在所有机器中只需用一台</translation>
    </message>
    <message>
        <source>steps: a job visits each of them</source>
        <translation>工序：工件依次经过每一台</translation>
    </message>
    <message>
        <source>the lowest version</source>
        <translation>最低版本</translation>
    </message>
    <message>
        <source>the highest version</source>
        <translation>最高版本</translation>
    </message>
    <message>
        <source>leave them out</source>
        <translation>不读取</translation>
    </message>
    <message>
        <source>plan one piece of each</source>
        <translation>每种排一件</translation>
    </message>
    <message>
        <source>products</source>
        <translation>产品</translation>
    </message>
    <message>
        <source>orders</source>
        <translation>订单</translation>
    </message>
    <message>
        <source>routings: a row per operation</source>
        <translation>工艺路线：每道工序一行</translation>
    </message>
    <message>
        <source>times by machine</source>
        <translation>各机器的工时</translation>
    </message>
    <message>
        <source>more about products or orders</source>
        <translation>产品或订单的补充信息</translation>
    </message>
    <message>
        <source>changeovers, as a list</source>
        <translation>换型时间（列表）</translation>
    </message>
    <message>
        <source>changeovers, as a matrix</source>
        <translation>换型时间（矩阵）</translation>
    </message>
    <message>
        <source>shifts</source>
        <translation>班次</translation>
    </message>
    <message>
        <source>not read</source>
        <translation>不读取</translation>
    </message>
    <message>
        <source>order lines</source>
        <translation>订单行号</translation>
    </message>
    <message>
        <source>routing numbers</source>
        <translation>工艺路线编号</translation>
    </message>
    <message>
        <source>routing versions</source>
        <translation>工艺路线版本</translation>
    </message>
    <message>
        <source>quantities</source>
        <translation>数量</translation>
    </message>
    <message>
        <source>quantities already made</source>
        <translation>已完成数量</translation>
    </message>
    <message>
        <source>lot sizes</source>
        <translation>批量</translation>
    </message>
    <message>
        <source>releases</source>
        <translation>下达时间</translation>
    </message>
    <message>
        <source>due dates</source>
        <translation>交期</translation>
    </message>
    <message>
        <source>families</source>
        <translation>产品族</translation>
    </message>
    <message>
        <source>positions</source>
        <translation>固定位置</translation>
    </message>
    <message>
        <source>a note</source>
        <translation>备注</translation>
    </message>
    <message>
        <source>step numbers</source>
        <translation>工序号</translation>
    </message>
    <message>
        <source>times</source>
        <translation>工时</translation>
    </message>
    <message>
        <source>A column cannot have the role “{role}”.</source>
        <translation>列不能指定为“{role}”。</translation>
    </message>
    <message>
        <source>The mapping does not fit. {message}</source>
        <translation>映射不适用。{message}</translation>
    </message>
    <message>
        <source>Jobs</source>
        <translation>工件</translation>
    </message>
    <message>
        <source>{column} is also the name of a machine or a stage. Which is meant?</source>
        <translation>{column} 同时也是机器或工段的名称。它指的是哪一个？</translation>
    </message>
    <message>
        <source>{column} has numbers but no header.</source>
        <translation>{column} 有数字但没有表头。</translation>
    </message>
    <message>
        <source>Quantity</source>
        <translation>数量</translation>
    </message>
    <message>
        <source>Product</source>
        <translation>产品</translation>
    </message>
    <message>
        <source>Release</source>
        <translation>下达时间</translation>
    </message>
    <message>
        <source>Priority</source>
        <translation>优先级</translation>
    </message>
    <message>
        <source>Family</source>
        <translation>产品族</translation>
    </message>
    <message>
        <source>Machines</source>
        <translation>机器</translation>
    </message>
    <message>
        <source>The log runs from {first} to {last}, which is {hours} by the clock.</source>
        <translation>记录从 {first} 到 {last}，按钟表时间计共 {hours}。</translation>
    </message>
    <message>
        <source>MTBF</source>
        <translation>平均故障间隔</translation>
    </message>
    <message>
        <source>Repair time</source>
        <translation>维修时间</translation>
    </message>
    <message>
        <source>Repair variation</source>
        <translation>维修波动</translation>
    </message>
    <message>
        <source>Stops</source>
        <translation>停机</translation>
    </message>
    <message>
        <source>{name} has only one stop, so its MTBF could be anywhere from {low} to {high}, and its repair variation is assumed.</source>
        <translation>{name} 只有一次停机，因此其平均故障间隔可能在 {low} 到 {high} 之间，维修波动为假定值。</translation>
    </message>
    <message>
        <source>{name} has only {stops} stops, so its MTBF could be anywhere from {low} to {high}.</source>
        <translation>{name} 只有 {stops} 次停机，因此其平均故障间隔可能在 {low} 到 {high} 之间。</translation>
    </message>
    <message>
        <source>There is no back-test. That needs dates, 20 working days and about 60 stops or more.</source>
        <translation>无法回测。回测需要日期、20 个工作日和约 60 次以上的停机。</translation>
    </message>
    <message>
        <source>Back-test: figures from the first {days:,} working days promised the downtime of each later day “9 times in 10”.</source>
        <translation>回测：用前 {days:,} 个工作日的数据，对之后每一天的停机时间作出“九成把握”的承诺。</translation>
    </message>
    <message>
        <source>Back-test: figures from the first {days:,} working days promised the downtime of each later stretch of {size:,} days “9 times in 10”.</source>
        <translation>回测：用前 {days:,} 个工作日的数据，对之后每 {size:,} 天的停机时间作出“九成把握”的承诺。</translation>
    </message>
    <message>
        <source>That held {held:,} times in {all:,} ({share:.0%}); with fixed repair times, {fixed:,} times ({fixed_share:.0%}).</source>
        <translation>{all:,} 次中兑现了 {held:,} 次（{share:.0%}）；若维修时间固定，则为 {fixed:,} 次（{fixed_share:.0%}）。</translation>
    </message>
    <message>
        <source>So take the plan&apos;s promise as optimistic.</source>
        <translation>因此，计划的承诺应视为偏乐观。</translation>
    </message>
    <message>
        <source>So the promise was cautious: the later part went better.</source>
        <translation>可见承诺偏保守：后一段的情况更好。</translation>
    </message>
    <message>
        <source>The stops come in clusters: their number varies {times:.1f} times as much as the plan assumes.</source>
        <translation>停机成群出现：其次数的波动是计划所假定的 {times:.1f} 倍。</translation>
    </message>
    <message>
        <source>Available from</source>
        <translation>最早可用时间</translation>
    </message>
    <message>
        <source>Current family</source>
        <translation>当前产品族</translation>
    </message>
    <message>
        <source>Changeovers</source>
        <translation>换型</translation>
    </message>
    <message>
        <source>From</source>
        <translation>从</translation>
    </message>
    <message>
        <source>To</source>
        <translation>到</translation>
    </message>
    <message>
        <source>The plan keeps its sequences, and work pauses over the stop.</source>
        <translation>计划的顺序不变，加工在停机期间暂停。</translation>
    </message>
    <message>
        <source>Reason</source>
        <translation>原因</translation>
    </message>
    <message>
        <source>Say when the stop begins.</source>
        <translation>请填写停机的开始时间。</translation>
    </message>
    <message>
        <source>Say when the stop ends.</source>
        <translation>请填写停机的结束时间。</translation>
    </message>
    <message>
        <source>Time</source>
        <translation>时间</translation>
    </message>
    <message>
        <source>Lot size</source>
        <translation>批量</translation>
    </message>
    <message>
        <source>Routings</source>
        <translation>工艺路线</translation>
    </message>
    <message>
        <source>Rate</source>
        <translation>产能</translation>
    </message>
    <message>
        <source>Setup</source>
        <translation>准备时间</translation>
    </message>
    <message>
        <source>Transfer</source>
        <translation>转运时间</translation>
    </message>
    <message>
        <source>Pins</source>
        <translation>固定</translation>
    </message>
    <message>
        <source>Place</source>
        <translation>顺位</translation>
    </message>
    <message>
        <source>Stage</source>
        <translation>工段</translation>
    </message>
    <message>
        <source>Count</source>
        <translation>台数</translation>
    </message>
    <message>
        <source>Speed</source>
        <translation>速度</translation>
    </message>
    <message>
        <source>Shifts</source>
        <translation>班次</translation>
    </message>
    <message>
        <source>Day</source>
        <translation>日期</translation>
    </message>
    <message>
        <source>End</source>
        <translation>结束</translation>
    </message>
    <message>
        <source>Remaining</source>
        <translation>剩余时间</translation>
    </message>
    <message>
        <source>Times</source>
        <translation>工时</translation>
    </message>
    <message>
        <source>Weight</source>
        <translation>权重</translation>
    </message>
    <message>
        <source>Gantt</source>
        <translation>甘特图</translation>
    </message>
    <message>
        <source>Solid: processing, with the job&apos;s name or #position.</source>
        <translation>实色：加工，标有工件名称或 #位置。</translation>
    </message>
    <message>
        <source>Pale: buffer.</source>
        <translation>浅色：缓冲。</translation>
    </message>
    <message>
        <source>Dark grey: changeover.</source>
        <translation>深灰：换型。</translation>
    </message>
    <message>
        <source>Light grey: closed.</source>
        <translation>浅灰：非工作时间。</translation>
    </message>
    <message>
        <source>Red label: may miss its due date.</source>
        <translation>红字：可能延期。</translation>
    </message>
    <message>
        <source>Only working time is drawn.</source>
        <translation>只画出工作时间。</translation>
    </message>
    <message>
        <source>Drawn to the nearest {time}.</source>
        <translation>绘图精度为 {time}。</translation>
    </message>
    <message>
        <source>Format version</source>
        <translation>格式版本</translation>
    </message>
    <message>
        <source>Note column</source>
        <translation>备注列</translation>
    </message>
    <message>
        <source>Not a machine</source>
        <translation>非机器列</translation>
    </message>
    <message>
        <source>Setting</source>
        <translation>设置项</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>值</translation>
    </message>
    <message>
        <source>Finished order</source>
        <translation>已完成订单</translation>
    </message>
    <message>
        <source>Chance on plan</source>
        <translation>按计划完成概率</translation>
    </message>
    <message>
        <source>Changeover before</source>
        <translation>之前的换型</translation>
    </message>
    <message>
        <source>Schedule</source>
        <translation>排程</translation>
    </message>
    <message>
        <source>Operation</source>
        <translation>工序</translation>
    </message>
    <message>
        <source>Place on machine</source>
        <translation>机上顺序</translation>
    </message>
    <message>
        <source>Added</source>
        <translation>新增</translation>
    </message>
    <message>
        <source>Moved</source>
        <translation>移动</translation>
    </message>
    <message>
        <source>Shifted</source>
        <translation>顺移</translation>
    </message>
    <message>
        <source>Old finish</source>
        <translation>原完成时间</translation>
    </message>
    <message>
        <source>New finish</source>
        <translation>新完成时间</translation>
    </message>
    <message>
        <source>Change</source>
        <translation>变更类型</translation>
    </message>
    <message>
        <source>Old position</source>
        <translation>原位置</translation>
    </message>
    <message>
        <source>New position</source>
        <translation>新位置</translation>
    </message>
    <message>
        <source>Places later</source>
        <translation>推后位数</translation>
    </message>
    <message>
        <source>Later by</source>
        <translation>推迟</translation>
    </message>
    <message>
        <source>Changes</source>
        <translation>变更</translation>
    </message>
    <message>
        <source>Summary</source>
        <translation>概要</translation>
    </message>
    <message>
        <source>Production schedule</source>
        <translation>生产排程</translation>
    </message>
    <message>
        <source>Durations on every sheet are in {time_unit}.</source>
        <translation>各工作表中的时长单位均为 {time_unit}。</translation>
    </message>
    <message>
        <source>Only the work that is left is planned, and times count from the replan.</source>
        <translation>只对剩余工作排程，时间从重排时起算。</translation>
    </message>
    <message>
        <source>Same order, {method}</source>
        <translation>相同顺序，{method}</translation>
    </message>
    <message>
        <source>Same sequences, {method}</source>
        <translation>相同加工顺序，{method}</translation>
    </message>
    <message>
        <source>How this plan was made</source>
        <translation>本计划的生成方式</translation>
    </message>
    <message>
        <source>Given plan</source>
        <translation>给定的计划</translation>
    </message>
    <message>
        <source>Weight (1 is soonest, 0.01 keeps best to plan)</source>
        <translation>权重（1 完工最早，0.01 最守计划）</translation>
    </message>
    <message>
        <source>Seed</source>
        <translation>随机种子</translation>
    </message>
    <message>
        <source>Budget: iterations</source>
        <translation>计算量：迭代次数</translation>
    </message>
    <message>
        <source>Budget: seconds</source>
        <translation>计算量：秒</translation>
    </message>
    <message>
        <source>Simulated runs</source>
        <translation>模拟次数</translation>
    </message>
    <message>
        <source>Version</source>
        <translation>版本</translation>
    </message>
    <message>
        <source>Load by stage, up to the planned finish</source>
        <translation>各工段负荷（至计划完成）</translation>
    </message>
    <message>
        <source>Figures are averages over simulated runs. Chances are shown from 1% to 99% only.</source>
        <translation>各项数字为多次模拟的平均值。概率只在 1% 到 99% 的范围内显示。</translation>
    </message>
    <message>
        <source>An expected finish is shown no later than its promise, even after rare long delays.</source>
        <translation>即使偶有很长的延误，显示的预计完工也不晚于承诺时间。</translation>
    </message>
    <message>
        <source>Finished 9 times in 10 by</source>
        <translation>九成把握完工于</translation>
    </message>
    <message>
        <source>Operations that finish on plan</source>
        <translation>按计划完成的工序</translation>
    </message>
    <message>
        <source>Delay of all operations</source>
        <translation>全部工序的延误</translation>
    </message>
    <message>
        <source>Lateness against due dates, by priority</source>
        <translation>按优先级加权的拖期</translation>
    </message>
    <message>
        <source>Objective (lower is better)</source>
        <translation>目标值（越低越好）</translation>
    </message>
    <message>
        <source>There is no failure data, so this plan assumes that no machine breaks down.</source>
        <translation>没有故障数据，因此本计划假定机器不会发生故障。</translation>
    </message>
    <message>
        <source>A buffer is time kept free after an operation, so that a breakdown does not upset the plan.</source>
        <translation>缓冲是在工序之后留出的时间，使故障不致打乱计划。</translation>
    </message>
    <message>
        <source>No machine is assumed to break down.</source>
        <translation>假定所有机器都不会故障。</translation>
    </message>
    <message>
        <source>A buffer is time kept free after an operation, in case it takes longer than planned.</source>
        <translation>缓冲是工序之后留出的空闲时间，以防加工比计划的更久。</translation>
    </message>
    <message>
        <source>Nothing is handed on before its planned finish. Delay is time past that finish.</source>
        <translation>未到计划完成时间不转入下道工序。延误是指超出该时间的部分。</translation>
    </message>
    <message>
        <source>A row per job, and a column of times per machine in line order. Rename the machine columns, and insert as many as you need. A blank time skips that machine. The other columns may stay empty. A Lot size splits the Quantity into lots.</source>
        <translation>每个工件一行，每台机器一列工时，按产线顺序排列。请重命名机器列，并按需插入更多列。工时留空表示跳过该机器。其他列可以留空。批量会把数量分成若干批。</translation>
    </message>
    <message>
        <source>Not needed for a plain line. Instead of times in Jobs, give each job a Product, and list its steps here: a number, a machine or stage, and a Time or a Rate in pieces per hour. Setup counts once per lot, and Transfer is the wait after the step.</source>
        <translation>简单流水线不需要此表。可以不在“工件”中填工时，而是为每个工件填写产品，并在此列出其工序：工序号、机器或工段，以及时间或产能（每小时件数）。准备时间每批计一次，转运时间是该工序之后的等待。</translation>
    </message>
    <message>
        <source>A row per machine, named as in Jobs or Routings. MTBF is the average running time between breakdowns; leave it blank for a machine that never fails. Optional: machines of one Stage share its work, Count makes several alike, and Speed 2 halves the times.</source>
        <translation>每台机器一行，名称与“工件”或“工艺路线”中一致。平均故障间隔是两次故障之间的平均运行时间；从不故障的机器请留空。可选：同一工段的机器分担工作，台数表示多台相同的机器，速度填 2 则工时减半。</translation>
    </message>
    <message>
        <source>Optional. The time to go from one family of jobs to another. Without a machine, the row holds for all of them.</source>
        <translation>可选。从一个产品族换到另一个所需的时间。不填机器时，该行适用于所有机器。</translation>
    </message>
    <message>
        <source>Optional. Working hours, such as Mon-Fri, 06:00, 14:00. A date with no hours is a holiday. With a Machine or stage, the row holds for it alone. Shifts need a Plan start in Settings.</source>
        <translation>可选。工作时间，例如 周一-周五、06:00、14:00。只有日期而没有时间的行表示假日。填写了机器或工段的行只对其生效。班次需要在“设置”中填写计划开始。</translation>
    </message>
    <message>
        <source>Optional. When a machine or stage is closed, as for maintenance: From and To are dates with times. Without a machine, the whole shop stops.</source>
        <translation>可选。机器或工段停用的时间，例如保养：“从”和“到”填写日期和时间。不填机器则全车间停机。</translation>
    </message>
    <message>
        <source>Time unit is s, min, h or d. With a Plan start such as 2027-03-01 06:00, the plan shows dates. If you give quantities, set Times to “per piece” or “per job”. Overtaking is yes or no; blank is no on a plain line and yes elsewhere.</source>
        <translation>时间单位为 s、min、h 或 d。填写计划开始时间（如 2027-03-01 06:00）后，计划会显示日期。如果填写了数量，请把工时设为“单件”或“整批”。允许超越填“是”或“否”；留空时，简单流水线为“否”，其他为“是”。</translation>
    </message>
    <message>
        <source>Help</source>
        <translation>帮助</translation>
    </message>
    <message>
        <source>Fill in Jobs, save, and open the file in Flow Shop Planner.</source>
        <translation>填写“工件”表，保存后用 Flow Shop Planner 打开。</translation>
    </message>
    <message>
        <source>The name of a workbook must end in .xlsx.</source>
        <translation>工作簿的名称必须以 .xlsx 结尾。</translation>
    </message>
    <message>
        <source>The file is locked: it is open in Excel or LibreOffice. If it is not, a crash has left the hidden file {lock} beside it, which can be deleted</source>
        <translation>文件已被锁定：它正在 Excel 或 LibreOffice 中打开。若并非如此，则是程序崩溃后在它旁边留下了隐藏文件 {lock}，可以将其删除</translation>
    </message>
    <message>
        <source>The folder does not exist</source>
        <translation>文件夹不存在</translation>
    </message>
    <message>
        <source>This is a folder</source>
        <translation>这是一个文件夹</translation>
    </message>
    <message>
        <source>The file is read-only</source>
        <translation>文件是只读的</translation>
    </message>
    <message>
        <source>It is open in another program, or you have no permission to write there</source>
        <translation>它已在其他程序中打开，或您没有写入权限</translation>
    </message>
    <message>
        <source>{path} could not be written. {reason}.</source>
        <translation>无法写入 {path}。{reason}。</translation>
    </message>
    <message>
        <source>The file is protected by a password. Save a copy without one, and open that.</source>
        <translation>文件有密码保护。请另存一份不带密码的副本再打开。</translation>
    </message>
    <message>
        <source>Open it in Excel or LibreOffice, and save it as .xlsx.</source>
        <translation>请用 Excel 或 LibreOffice 打开，并另存为 .xlsx。</translation>
    </message>
    <message>
        <source>a PDF</source>
        <translation>PDF 文档</translation>
    </message>
    <message>
        <source>a picture</source>
        <translation>图片</translation>
    </message>
    <message>
        <source>The file has {count:,} sheets; the limit is {max_sheets}.</source>
        <translation>文件有 {count:,} 个工作表，上限为 {max_sheets}。</translation>
    </message>
    <message>
        <source>This is a folder, not a file.</source>
        <translation>这是文件夹，不是文件。</translation>
    </message>
    <message>
        <source>The file does not exist.</source>
        <translation>文件不存在。</translation>
    </message>
    <message>
        <source>The file is locked by another program, or you have no permission to read it.</source>
        <translation>文件被其他程序锁定，或您没有读取权限。</translation>
    </message>
    <message>
        <source>The file cannot be read: {strerror}.</source>
        <translation>无法读取文件：{strerror}。</translation>
    </message>
    <message>
        <source>The file is empty.</source>
        <translation>文件是空的。</translation>
    </message>
    <message>
        <source>The file is larger than the limit of {max_file} MB.</source>
        <translation>文件超过 {max_file} MB 的上限。</translation>
    </message>
    <message>
        <source>This is the lock file that Excel keeps for {path}.</source>
        <translation>这是 Excel 为 {path} 生成的锁定文件。</translation>
    </message>
    <message>
        <source>The file is damaged or incomplete ({error}).</source>
        <translation>文件已损坏或不完整（{error}）。</translation>
    </message>
    <message>
        <source>The file unpacks to more than the limit of {max_unpacked} MB.</source>
        <translation>文件解压后超过 {max_unpacked} MB 的上限。</translation>
    </message>
    <message>
        <source>{name} unpacks to more than the limit of {max_side_part} MB.</source>
        <translation>{name} 解压后超过 {max_side_part} MB 的上限。</translation>
    </message>
    <message>
        <source>The file is a zip archive or a document, not a spreadsheet.</source>
        <translation>该文件是压缩包或文档，不是电子表格。</translation>
    </message>
    <message>
        <source>The file is an Office document, but not a spreadsheet.</source>
        <translation>该文件是 Office 文档，但不是电子表格。</translation>
    </message>
    <message>
        <source>The file is {what}, not a spreadsheet.</source>
        <translation>该文件是{what}，不是电子表格。</translation>
    </message>
    <message>
        <source>The file is an Excel 2003 XML document. {advice}</source>
        <translation>该文件是 Excel 2003 XML 文档。{advice}</translation>
    </message>
    <message>
        <source>The file is a web page (HTML or XML), not a workbook. {advice}</source>
        <translation>该文件是网页（HTML 或 XML），不是工作簿。{advice}</translation>
    </message>
    <message>
        <source>The file is damaged, or not the spreadsheet that its name suggests.</source>
        <translation>文件已损坏，或与其名称所示的表格类型不符。</translation>
    </message>
    <message>
        <source>The file cannot be read as {known} text: {error}.</source>
        <translation>无法按 {known} 文本读取文件：{error}。</translation>
    </message>
    <message>
        <source>The file is UTF-8, but line {line} has a damaged character.</source>
        <translation>文件是 UTF-8 编码，但第 {line} 行有损坏的字符。</translation>
    </message>
    <message>
        <source>The text was read as {guess}. If names look wrong, choose another encoding.</source>
        <translation>文本已按 {guess} 读取。如果名称显示不对，请另选编码。</translation>
    </message>
    <message>
        <source>The cell is formatted as a date, but {number:g} is none.</source>
        <translation>单元格是日期格式，但 {number:g} 不是日期。</translation>
    </message>
    <message>
        <source>The file is damaged: line {line:,} has the control character {code} at position {position:,}. Remove it, or export the file again.</source>
        <translation>文件已损坏：第 {line:,} 行第 {position:,} 个字符是控制字符 {code}。请将其删除，或重新导出文件。</translation>
    </message>
    <message>
        <source>{place}: A quotation mark is never closed.</source>
        <translation>{place}：引号没有闭合。</translation>
    </message>
    <message>
        <source>Line {line_num} cannot be read: {error}.</source>
        <translation>无法读取第 {line_num} 行：{error}。</translation>
    </message>
    <message>
        <source>Line {line:,} has {count:,} columns; the limit is {limit:,}.</source>
        <translation>第 {line:,} 行有 {count:,} 列，上限为 {limit:,}。</translation>
    </message>
    <message>
        <source>stands among the machines</source>
        <translation>位于各机器之间</translation>
    </message>
    <message>
        <source>{column} {doubt}. Is it a machine?</source>
        <translation>{column} {doubt}。它是机器吗？</translation>
    </message>
    <message>
        <source>has numbers but no header</source>
        <translation>有数字但没有表头</translation>
    </message>
    <message>
        <source>starts a second series of numbered columns</source>
        <translation>开始了第二组带编号的列</translation>
    </message>
    <message>
        <source>stands apart from the table</source>
        <translation>与表格不相连</translation>
    </message>
    <message>
        <source>has a header that may not name a machine</source>
        <translation>的表头可能不是机器名称</translation>
    </message>
    <message>
        <source>may hold set-up times</source>
        <translation>可能是准备时间</translation>
    </message>
    <message>
        <source>has times, but not the name of a machine</source>
        <translation>有工时，但没有机器名称</translation>
    </message>
    <message>
        <source>is not named like the machines</source>
        <translation>的命名方式与各机器不同</translation>
    </message>
    <message>
        <source>rises from row to row, like a list of numbers</source>
        <translation>逐行递增，像是编号</translation>
    </message>
    <message>
        <source>is not under the machines&apos; heading</source>
        <translation>不在各机器的总标题之下</translation>
    </message>
    <message>
        <source>has far larger numbers than the machines</source>
        <translation>的数字远大于各机器的工时</translation>
    </message>
    <message>
        <source>is always more than all the machines together</source>
        <translation>总是大于所有机器工时之和</translation>
    </message>
    <message>
        <source>There is no sheet “{wanted}”. There are: {names}.</source>
        <translation>没有工作表“{wanted}”。现有：{names}。</translation>
    </message>
    <message>
        <source>The table has a header but no jobs.</source>
        <translation>表格有表头，但没有工件。</translation>
    </message>
    <message>
        <source>No orders were found. They need a column of their names or numbers.</source>
        <translation>没有找到订单。订单需要一列名称或编号。</translation>
    </message>
    <message>
        <source>Orders without a routing ({count:,}): {names}.</source>
        <translation>没有工艺路线的订单（{count:,}）：{names}。</translation>
    </message>
    <message>
        <source>{message} They are NOT planned for.</source>
        <translation>{message}排程【未】考虑它们。</translation>
    </message>
    <message>
        <source>The order has no name.</source>
        <translation>订单没有名称。</translation>
    </message>
    <message>
        <source>“{range}” is not a range with cells in it, such as A1:F20.</source>
        <translation>“{range}”不是含有内容的区域。区域的写法如 A1:F20。</translation>
    </message>
    <message>
        <source>Sheet {sheet} has no table of processing times.</source>
        <translation>工作表 {sheet} 中没有加工时间表。</translation>
    </message>
    <message>
        <source>The line ends after {width} cells, so it may be cut short. Is it a job that skips the last machines?</source>
        <translation>此行在 {width} 个单元格后就结束了，可能不完整。它是跳过最后几台机器的工件吗？</translation>
    </message>
    <message>
        <source>“{text}” says neither per piece, per job nor set-up.</source>
        <translation>“{text}”既不表示单件、整批，也不表示准备时间。</translation>
    </message>
    <message>
        <source>{place} has no time, so only the set-up counts.</source>
        <translation>{place} 没有工时，因此只计准备时间。</translation>
    </message>
    <message>
        <source>The columns do not alternate between machines and times.</source>
        <translation>各列不是机器与时间交替排列。</translation>
    </message>
    <message>
        <source>This route must name {machine} once.</source>
        <translation>此路线必须恰好包含一次 {machine}。</translation>
    </message>
    <message>
        <source>“{text}” is not a number of pieces.</source>
        <translation>“{text}”不是件数。</translation>
    </message>
    <message>
        <source>The table has no column “{key}”.</source>
        <translation>表格中没有“{key}”列。</translation>
    </message>
    <message>
        <source>{name} (hidden)</source>
        <translation>{name}（隐藏）</translation>
    </message>
    <message>
        <source>{table} is NOT planned for: its layout is not one that is known.</source>
        <translation>排程【未】考虑 {table}：无法识别它的布局。</translation>
    </message>
    <message>
        <source>Nothing in {file} was read.</source>
        <translation>{file} 中没有任何内容被读取。</translation>
    </message>
    <message>
        <source>Read {table} as {kind}.</source>
        <translation>已将 {table} 读作{kind}。</translation>
    </message>
    <message>
        <source>There are no step numbers, so each route follows the order of its rows.</source>
        <translation>没有工序号，因此每条路线按行的先后顺序排列。</translation>
    </message>
    <message>
        <source>{column} of sheet {sheet} is NOT planned for.</source>
        <translation>排程【未】考虑工作表 {sheet} 的 {column}。</translation>
    </message>
    <message>
        <source>Not read on sheet {sheet}: {columns}.</source>
        <translation>工作表 {sheet} 中未读取：{columns}。</translation>
    </message>
    <message>
        <source>Numbers that were kept as notes, and not planned with: {columns}.</source>
        <translation>仅作为备注保留、未用于排程的数字：{columns}。</translation>
    </message>
    <message>
        <source>all of sheet {sheet}</source>
        <translation>整个工作表 {sheet}</translation>
    </message>
    <message>
        <source>Hidden cells were read like the others: {hidden}.</source>
        <translation>隐藏的单元格已照常读取：{hidden}。</translation>
    </message>
    <message>
        <source>{count:,} cells in {area}</source>
        <translation>{area} 中的 {count:,} 个单元格</translation>
    </message>
    <message>
        <source>Outside the table on sheet {sheet}, and not read: {where}.</source>
        <translation>工作表 {sheet} 中位于表格之外、未读取的内容：{where}。</translation>
    </message>
    <message>
        <source>{where} is not like the jobs around it. Is it a job?</source>
        <translation>{where} 与周围的工件不同。它是工件吗？</translation>
    </message>
    <message>
        <source>{where} was not read as a job.</source>
        <translation>{where} 未读作工件。</translation>
    </message>
    <message>
        <source>{where} was read as data about the machines.</source>
        <translation>{where} 已读作机器的数据。</translation>
    </message>
    <message>
        <source>There are quantities, but nothing says whether the times are per piece or per job. Say which under Times, in Settings.</source>
        <translation>表中有数量，但未说明工时是单件还是整批。请在“设置”中填写工时口径。</translation>
    </message>
    <message>
        <source>A time per job is divided among its lots, so Times cannot be per lot. Say “per piece” or “per job”, and give what each lot takes as a Setup in Routings.</source>
        <translation>整个工件的工时会分摊到各批，因此工时不能按每批计。请填“单件”或“整批”，并把每批所需的时间填为“工艺路线”中的准备时间。</translation>
    </message>
    <message>
        <source>The time unit must be s, min, h or d, not “{value}”.</source>
        <translation>时间单位必须是 s、min、h 或 d，不能是“{value}”。</translation>
    </message>
    <message>
        <source>Times must be “per piece” or “per job”, not “{value}”.</source>
        <translation>工时必须是“单件”或“整批”，不能是“{value}”。</translation>
    </message>
    <message>
        <source>The workbook holds no exported schedule.</source>
        <translation>工作簿中没有导出的排程。</translation>
    </message>
    <message>
        <source>The mapping is for a stop log, which holds no jobs to plan.</source>
        <translation>此映射用于停机记录，其中没有可排程的工件。</translation>
    </message>
    <message>
        <source>There are quantities. Are the times per piece or per job?</source>
        <translation>表中有数量。工时是单件的还是整批的？</translation>
    </message>
    <message>
        <source>Sheets that were not read: {unread}.</source>
        <translation>未读取的工作表：{unread}。</translation>
    </message>
    <message>
        <source>The schedule no longer fits the input sheets, which were changed after the export.</source>
        <translation>输入表在导出后被修改过，排程已与之不符。</translation>
    </message>
    <message>
        <source>The {name} table needs these columns: {missing}.</source>
        <translation>“{name}”表需要这些列：{missing}。</translation>
    </message>
    <message>
        <source>There are two columns for {column}.</source>
        <translation>{column} 有两列。</translation>
    </message>
    <message>
        <source>{place}: “{title}” is not a setting, and was not read.</source>
        <translation>{place}：“{title}”不是设置项，未读取。</translation>
    </message>
    <message>
        <source>{setting} is set twice.</source>
        <translation>{setting}设置了两次。</translation>
    </message>
    <message>
        <source>The workbook has format version {value}, and this program reads up to {format_version}. A newer Flow Shop Planner may open it.</source>
        <translation>工作簿的格式版本为 {value}，而本程序最高支持 {format_version}。较新的 Flow Shop Planner 或许可以打开。</translation>
    </message>
    <message>
        <source>The workbook was read as format version {version}. Version {newer} would also read: {more}. To plan with that, set Format version to {newer} in Settings.</source>
        <translation>工作簿按格式版本 {version} 读取。版本 {newer} 还会读取：{more}。若要据此排程，请在“设置”中把格式版本改为 {newer}。</translation>
    </message>
    <message>
        <source>“{value}” needs Format version {version}, in Settings.</source>
        <translation>“{value}”需要格式版本 {version}，请在“设置”中指定。</translation>
    </message>
    <message>
        <source>a number</source>
        <translation>数字</translation>
    </message>
    <message>
        <source>a number or a date with its year</source>
        <translation>数字或带年份的日期</translation>
    </message>
    <message>
        <source>The cell is formatted as a date, but holds a small number.</source>
        <translation>单元格是日期格式，但其中是一个很小的数。</translation>
    </message>
    <message>
        <source>a date such as 2027-03-04</source>
        <translation>日期（如 2027-03-04）</translation>
    </message>
    <message>
        <source>“{value}” could be {low} or {high}. Retype it, or choose the decimal mark.</source>
        <translation>“{value}”可能是 {low}，也可能是 {high}。请重新输入，或选择小数点。</translation>
    </message>
    <message>
        <source>“{value}” needs a Time unit.</source>
        <translation>“{value}”需要时间单位。</translation>
    </message>
    <message>
        <source>“{value}” is ambiguous: day or month first? Write it as year-month-day.</source>
        <translation>“{value}”有歧义：日在前还是月在前？请写成年-月-日。</translation>
    </message>
    <message>
        <source>a date</source>
        <translation>日期</translation>
    </message>
    <message>
        <source>In {year} that date is {date}, not “{weekday}”.</source>
        <translation>在 {year} 年，该日期是 {date}，不是“{weekday}”。</translation>
    </message>
    <message>
        <source>a full date</source>
        <translation>完整的日期</translation>
    </message>
    <message>
        <source>a time of day such as 06:30</source>
        <translation>时刻（如 06:30）</translation>
    </message>
    <message>
        <source>a weekday, a range such as Mon-Fri, or a date</source>
        <translation>星期几、范围（如周一至周五）或日期</translation>
    </message>
    <message>
        <source>The cell is empty; it needs {what}.</source>
        <translation>单元格是空的，需要填写{what}。</translation>
    </message>
    <message>
        <source>The date {shown} is not {what}.</source>
        <translation>日期 {shown} 不是{what}。</translation>
    </message>
    <message>
        <source>“{shown}” is not {what}.</source>
        <translation>“{shown}”不是{what}。</translation>
    </message>
    <message>
        <source>jobs</source>
        <translation>工件</translation>
    </message>
    <message>
        <source>machines</source>
        <translation>机器</translation>
    </message>
    <message>
        <source>There are no {what}.</source>
        <translation>没有{what}。</translation>
    </message>
    <message>
        <source>There are {count:,} {what}; the limit is {limit:,}.</source>
        <translation>{what}数为 {count:,}，上限为 {limit:,}。</translation>
    </message>
    <message>
        <source>The weight must be from {min_weight} to 1, not {weight}.</source>
        <translation>权重必须在 {min_weight} 到 1 之间，不能是 {weight}。</translation>
    </message>
    <message>
        <source>{table}, row {row}</source>
        <translation>{table}，第 {row} 行</translation>
    </message>
    <message>
        <source>{what} must be a number up to {max_number:g}, not {value}.</source>
        <translation>{what}必须是不超过 {max_number:g} 的数字，不能是 {value}。</translation>
    </message>
    <message>
        <source>{what} cannot be negative ({number:g}).</source>
        <translation>{what}不能为负数（{number:g}）。</translation>
    </message>
    <message>
        <source>{what} must be more than 0.</source>
        <translation>{what}必须大于 0。</translation>
    </message>
    <message>
        <source>{what} is too small ({number:g}).</source>
        <translation>{what}太小（{number:g}）。</translation>
    </message>
    <message>
        <source>The stop must end after it begins.</source>
        <translation>停机的结束必须晚于开始。</translation>
    </message>
    <message>
        <source>The stop&apos;s start</source>
        <translation>停机的开始时间</translation>
    </message>
    <message>
        <source>The stop&apos;s end</source>
        <translation>停机的结束时间</translation>
    </message>
    <message>
        <source>{what} is missing.</source>
        <translation>缺少{what}。</translation>
    </message>
    <message>
        <source>The stop must begin within {years} years.</source>
        <translation>停机必须在 {years} 年内开始。</translation>
    </message>
    <message>
        <source>The reason</source>
        <translation>原因</translation>
    </message>
    <message>
        <source>{what} must be text without outer spaces or control characters, not {text!r}.</source>
        <translation>{what}必须是不含首尾空格和控制字符的文本，不能是 {text!r}。</translation>
    </message>
    <message>
        <source>{what} must be the shop&apos;s own time, without a time zone.</source>
        <translation>{what}必须是车间当地时间，不带时区。</translation>
    </message>
    <message>
        <source>{what} is a date, so Settings needs a Plan start.</source>
        <translation>{what}是日期，因此需要在“设置”中填写计划开始时间。</translation>
    </message>
    <message>
        <source>{what} is a date, so Settings needs a Time unit.</source>
        <translation>{what}是日期，因此需要在“设置”中填写时间单位。</translation>
    </message>
    <message>
        <source>The time unit must be s, min, h or d, not “{unit}”.</source>
        <translation>时间单位必须是 s、min、h 或 d，不能是“{unit}”。</translation>
    </message>
    <message>
        <source>The plan start must be a local date and time from {year} to {last_year}.</source>
        <translation>计划开始必须是 {year} 年到 {last_year} 年之间的当地日期和时间。</translation>
    </message>
    <message>
        <source>A plan start needs a Time unit in Settings.</source>
        <translation>有计划开始时间时，需要在“设置”中填写时间单位。</translation>
    </message>
    <message>
        <source>Overtaking must be yes or no.</source>
        <translation>“允许超越”必须填“是”或“否”。</translation>
    </message>
    <message>
        <source>A note&apos;s title</source>
        <translation>备注的标题</translation>
    </message>
    <message>
        <source>The machine&apos;s name</source>
        <translation>机器名称</translation>
    </message>
    <message>
        <source>The count of {name} must be a whole number, 1 or more.</source>
        <translation>{name} 的台数必须是不小于 1 的整数。</translation>
    </message>
    <message>
        <source>The MTBF of {name}</source>
        <translation>{name} 的平均故障间隔</translation>
    </message>
    <message>
        <source>The MTBF of {name} is 0. Leave it blank if the machine never fails.</source>
        <translation>{name} 的平均故障间隔为 0。如果机器从不故障，请留空。</translation>
    </message>
    <message>
        <source>The repair time of {name}</source>
        <translation>{name} 的维修时间</translation>
    </message>
    <message>
        <source>{name} has an MTBF, so it needs a repair time.</source>
        <translation>{name} 有平均故障间隔，因此还需要维修时间。</translation>
    </message>
    <message>
        <source>Repair variation is a ratio up to {max_repair_variation:g}: 0 is a fixed time and 1 is exponential.</source>
        <translation>维修波动是不超过 {max_repair_variation:g} 的比值：0 表示固定时间，1 表示指数分布。</translation>
    </message>
    <message>
        <source>Time variation</source>
        <translation>工时波动</translation>
    </message>
    <message>
        <source>Time variation is a ratio up to {limit:g}: 0.2 means that times scatter by 20%.</source>
        <translation>工时波动是不超过 {limit:g} 的比值：0.2 表示工时上下波动 20%。</translation>
    </message>
    <message>
        <source>The current family</source>
        <translation>当前产品族</translation>
    </message>
    <message>
        <source>The stage</source>
        <translation>工段</translation>
    </message>
    <message>
        <source>The speed of {name}</source>
        <translation>{name} 的速度</translation>
    </message>
    <message>
        <source>The job&apos;s name</source>
        <translation>工件名称</translation>
    </message>
    <message>
        <source>Two jobs are named “{job}”.</source>
        <translation>有两个工件都叫“{job}”。</translation>
    </message>
    <message>
        <source>The product</source>
        <translation>产品</translation>
    </message>
    <message>
        <source>The lot size</source>
        <translation>批量</translation>
    </message>
    <message>
        <source>Where jobs may overtake each other they have no fixed position. Clear this cell, or set Overtaking to no in Settings.</source>
        <translation>允许工件相互超越时，工件没有固定位置。请清空此单元格，或在“设置”中将“允许超越”设为“否”。</translation>
    </message>
    <message>
        <source>The position must be a whole number from 1 to {count}.</source>
        <translation>位置必须是 1 到 {count} 的整数。</translation>
    </message>
    <message>
        <source>{other} and {job} are both pinned to position {position:g}.</source>
        <translation>{other} 和 {job} 都固定在第 {position:g} 位。</translation>
    </message>
    <message>
        <source>The quantity</source>
        <translation>数量</translation>
    </message>
    <message>
        <source>This lot size splits {job} into {count:,} lots. That makes {total:,} jobs in all; the limit is {limit:,}.</source>
        <translation>此批量将 {job} 分成 {count:,} 批，工件总数达到 {total:,}；上限是 {limit:,}。</translation>
    </message>
    <message>
        <source>A lot of {order} is named “{job}” too.</source>
        <translation>{order} 的一个批次也叫“{job}”。</translation>
    </message>
    <message>
        <source>A note</source>
        <translation>备注</translation>
    </message>
    <message>
        <source>{job} needs one note for each note title.</source>
        <translation>{job} 的每个备注标题都需要一条备注。</translation>
    </message>
    <message>
        <source>The release</source>
        <translation>下达时间</translation>
    </message>
    <message>
        <source>The due date</source>
        <translation>交期</translation>
    </message>
    <message>
        <source>The priority</source>
        <translation>优先级</translation>
    </message>
    <message>
        <source>The family</source>
        <translation>产品族</translation>
    </message>
    <message>
        <source>{job} has {count} times for {other_count} machines.</source>
        <translation>{job} 有 {count} 个工时，但机器有 {other_count} 台。</translation>
    </message>
    <message>
        <source>The step&apos;s number</source>
        <translation>工序号</translation>
    </message>
    <message>
        <source>No machine can do this step: name a machine or a stage.</source>
        <translation>没有机器能做这道工序：请填写机器或工段。</translation>
    </message>
    <message>
        <source>The rate</source>
        <translation>产能</translation>
    </message>
    <message>
        <source>This row has both a Time and a Rate. Give one of them.</source>
        <translation>此行同时填了时间和产能，请只填一项。</translation>
    </message>
    <message>
        <source>A rate is pieces per hour, so Settings needs a Time unit.</source>
        <translation>产能是每小时件数，因此“设置”中需要时间单位。</translation>
    </message>
    <message>
        <source>The step&apos;s number is missing.</source>
        <translation>缺少工序号。</translation>
    </message>
    <message>
        <source>The time</source>
        <translation>时间</translation>
    </message>
    <message>
        <source>The setup</source>
        <translation>准备时间</translation>
    </message>
    <message>
        <source>The transfer</source>
        <translation>转运时间</translation>
    </message>
    <message>
        <source>The step&apos;s name</source>
        <translation>工序名称</translation>
    </message>
    <message>
        <source>Steps in Routings that have no work and are skipped ({count:,}): {names}.</source>
        <translation>“工艺路线”中没有工作量而被跳过的工序（{count:,}）：{names}。</translation>
    </message>
    <message>
        <source>Rows of Machines that override one machine of a count ({count:,}): {names}.</source>
        <translation>“机器”表中单独改写多台机器之一的行（{count:,}）：{names}。</translation>
    </message>
    <message>
        <source>Names of both a machine and the stage of others, read as that machine alone ({count:,}): {names}.</source>
        <translation>既是机器名又是其他机器的工段名，只按该机器读取（{count:,}）：{names}。</translation>
    </message>
    <message>
        <source>Machines without any work ({count:,}): {names}.</source>
        <translation>没有任何工作的机器（{count:,}）：{names}。</translation>
    </message>
    <message>
        <source>Routings that no order needs ({count:,}): {names}.</source>
        <translation>没有订单使用的工艺路线（{count:,} 条）：{names}。</translation>
    </message>
    <message>
        <source>Jobs that follow their product&apos;s routing, not the one under their own name ({count:,}): {names}.</source>
        <translation>按产品的工艺路线而非自己名下的工艺路线加工的工件（{count:,}）：{names}。</translation>
    </message>
    <message>
        <source>Stages whose columns of times are alternatives, so that a job uses only one ({count:,}): {names}.</source>
        <translation>各工时列互为备选、工件只用其中一列的工段（{count:,}）：{names}。</translation>
    </message>
    <message>
        <source>step {number:g} of {product}</source>
        <translation>{product} 的工序 {number:g}</translation>
    </message>
    <message>
        <source>No machine can do {step}. Give it a Time, a Rate or a Setup, or a Time of 0 to skip it.</source>
        <translation>没有机器能做 {step}。请填写时间、产能或准备时间；若要跳过，请将时间填为 0。</translation>
    </message>
    <message>
        <source>{machine} is listed twice for {step}.</source>
        <translation>{machine} 在 {step} 中出现了两次。</translation>
    </message>
    <message>
        <source>Other machines have a time for {step}. Give {machine} one too, or remove its row.</source>
        <translation>其他机器在 {step} 上有工时。请也为 {machine} 填写，或删除该行。</translation>
    </message>
    <message>
        <source>The rows of {step} differ in their transfer.</source>
        <translation>{step} 各行的转运时间不一致。</translation>
    </message>
    <message>
        <source>A step without work has no transfer. Give it to the step before.</source>
        <translation>没有工作量的工序不能有转运时间，请填在上一道工序。</translation>
    </message>
    <message>
        <source>The time of {job} on {machine}</source>
        <translation>{job} 在 {machine} 上的工时</translation>
    </message>
    <message>
        <source>“{name}” is neither a machine nor a stage.</source>
        <translation>“{name}”既不是机器也不是工段。</translation>
    </message>
    <message>
        <source>{what} is over a million times the MTBF.</source>
        <translation>{what}超过平均故障间隔的一百万倍。</translation>
    </message>
    <message>
        <source>{job} has both times of its own and the routing of {product}. Remove one of them.</source>
        <translation>{job} 既有自己的工时，又有 {product} 的工艺路线。请删除其中一项。</translation>
    </message>
    <message>
        <source>{job} has no routing: Routings has no rows for “{product}”.</source>
        <translation>{job} 没有工艺路线：“工艺路线”中没有“{product}”的行。</translation>
    </message>
    <message>
        <source>No step in the routing of {product} has any work.</source>
        <translation>{product} 的工艺路线中没有任何工序有工作量。</translation>
    </message>
    <message>
        <source>No job has a time on any machine, so there is nothing to plan.</source>
        <translation>所有工件在所有机器上都没有工时，无需排程。</translation>
    </message>
    <message>
        <source>The operations have {options:,} possible machines in all; the limit is {limit:,}. Use larger lots, or fewer machines for a step.</source>
        <translation>所有工序的可选机器合计 {options:,} 个，上限为 {limit:,}。请加大批量，或减少工序的可选机器。</translation>
    </message>
    <message>
        <source>There are {operations:,} operations; the limit is {limit:,}.</source>
        <translation>共有 {operations:,} 道工序，上限为 {limit:,}。</translation>
    </message>
    <message>
        <source>The family is missing.</source>
        <translation>缺少产品族。</translation>
    </message>
    <message>
        <source>No job or machine has the family “{family}”.</source>
        <translation>没有工件或机器属于产品族“{family}”。</translation>
    </message>
    <message>
        <source>There is no machine “{machine}”.</source>
        <translation>没有机器“{machine}”。</translation>
    </message>
    <message>
        <source>The changeover time</source>
        <translation>换型时间</translation>
    </message>
    <message>
        <source>An unlimited machine has no changeovers.</source>
        <translation>不限产能的机器没有换型。</translation>
    </message>
    <message>
        <source>This changeover is listed twice, with times {first:g} and {time:g}.</source>
        <translation>此换型列出了两次，时间分别为 {first:g} 和 {time:g}。</translation>
    </message>
    <message>
        <source>Changeovers name {count:,} families; the limit is {max_families}.</source>
        <translation>换型表涉及 {count:,} 个产品族，上限为 {max_families}。</translation>
    </message>
    <message>
        <source>Shifts need a Plan start in Settings.</source>
        <translation>使用班次需要在“设置”中填写计划开始时间。</translation>
    </message>
    <message>
        <source>There is no working time: give hours for at least one day of the week.</source>
        <translation>没有工作时间：请至少为一周中的一天填写时间。</translation>
    </message>
    <message>
        <source>Other machines have hours, but {machines} has none. Give it weekday rows, or add some without a machine, which hold for all that have none.</source>
        <translation>其他机器有工作时间，而 {machines} 没有。请为它添加按星期的行，或添加不填机器的行，后者适用于所有没有自己班次的机器。</translation>
    </message>
    <message>
        <source>This shift overlaps the one from {start:%H:%M} to {end:%H:%M}.</source>
        <translation>此班次与 {start:%H:%M} 至 {end:%H:%M} 的班次重叠。</translation>
    </message>
    <message>
        <source>The day must be a weekday, a range such as Mon-Fri, or a date to {year}.</source>
        <translation>日期必须是星期几、范围（如周一至周五），或不晚于 {year} 年的日期。</translation>
    </message>
    <message>
        <source>A shift needs both a start and an end.</source>
        <translation>班次必须同时有开始和结束时间。</translation>
    </message>
    <message>
        <source>Give times as numbers with a row per job and a column per machine, and MTBF and repair time as one number or one per machine.</source>
        <translation>工时须为数字，每个工件一行、每台机器一列；平均故障间隔和维修时间须为一个数，或每台机器一个。</translation>
    </message>
    <message>
        <source>The order must list each job&apos;s index once.</source>
        <translation>顺序中每个工件的序号必须恰好出现一次。</translation>
    </message>
    <message>
        <source>{job} is pinned to position {position}.</source>
        <translation>{job} 固定在第 {position} 位。</translation>
    </message>
    <message>
        <source>Give a buffer of 0 or more for each job on each machine.</source>
        <translation>每个工件在每台机器上的缓冲都不得小于 0。</translation>
    </message>
    <message>
        <source>Give {steps} buffers of 0 or more for each job: one for each step of the longest route.</source>
        <translation>请为每个工件给出 {steps} 个不小于 0 的缓冲：最长路线的每道工序各一个。</translation>
    </message>
    <message>
        <source>… and {unlisted:,} more.</source>
        <translation>……另有 {unlisted:,} 条。</translation>
    </message>
    <message>
        <source>There is no job “{job}”.</source>
        <translation>没有工件“{job}”。</translation>
    </message>
    <message>
        <source>{job} is made in lots. Name one of them, such as {lot}.</source>
        <translation>{job} 分批生产。请指定其中一批，例如 {lot}。</translation>
    </message>
    <message>
        <source>{job} can come to {machine} more than once. Say under Step which time is meant.</source>
        <translation>{job} 可能不止一次经过 {machine}。请在“工序号”中说明是哪一次。</translation>
    </message>
    <message>
        <source>step {step} of {job}</source>
        <translation>{job} 的工序 {step}</translation>
    </message>
    <message>
        <source>{job} has no step “{step}”.</source>
        <translation>{job} 没有工序“{step}”。</translation>
    </message>
    <message>
        <source>{job} is listed twice. Give only the machine that it has reached.</source>
        <translation>{job} 列出了两次。只需填写它已到达的机器。</translation>
    </message>
    <message>
        <source>The work left of {job} must be a time of 0 or more.</source>
        <translation>{job} 的剩余工时不得小于 0。</translation>
    </message>
    <message>
        <source>Ready from</source>
        <translation>就绪时间</translation>
    </message>
    <message>
        <source>{job} is under way, so name its machine, not the stage.</source>
        <translation>{job} 正在加工，请填写它所在的机器，而不是工段。</translation>
    </message>
    <message>
        <source>{job} is under way on a machine, so it is not in transfer.</source>
        <translation>{job} 正在机器上加工，因此不在转运中。</translation>
    </message>
    <message>
        <source>{job} has no work on {machine}.</source>
        <translation>{job} 在 {machine} 上没有加工任务。</translation>
    </message>
    <message>
        <source>{first} and {second} cannot both be under way on {where}.</source>
        <translation>{first} 和 {second} 不能同时在 {where} 上加工。</translation>
    </message>
    <message>
        <source>{second} is ahead of {first} on {where}, but is listed after it. Jobs cannot overtake each other.</source>
        <translation>在 {where} 上 {second} 先于 {first}，却列在它之后。工件不能相互超越。</translation>
    </message>
    <message>
        <source>{job} is pinned to position {position}, where a started job is.</source>
        <translation>{job} 固定在第 {position} 位，但该位置已有开工的工件。</translation>
    </message>
    <message>
        <source>{job} is pinned to position {position}, against the places in Pins.</source>
        <translation>{job} 被固定在位置 {position}，与“固定”表中的顺位冲突。</translation>
    </message>
    <message>
        <source>An unlimited machine has no sequence, and so no places.</source>
        <translation>不限产能的机器没有加工顺序，因此不能指定位次。</translation>
    </message>
    <message>
        <source>It is under way on another machine.</source>
        <translation>它正在另一台机器上加工。</translation>
    </message>
    <message>
        <source>{machine} never opens again, but {step} needs it.</source>
        <translation>{machine} 不再开机，但 {step} 需要它。</translation>
    </message>
    <message>
        <source>Places on {machine} must count from 1 without gaps, and {place} is missing.</source>
        <translation>{machine} 上的顺位必须从 1 起连续编号，缺少 {place}。</translation>
    </message>
    <message>
        <source>It is under way, so it comes first.</source>
        <translation>它正在加工，因此排在最前。</translation>
    </message>
    <message>
        <source>The pin of {step} cannot hold. {reason}</source>
        <translation>{step} 的固定无法成立。{reason}</translation>
    </message>
    <message>
        <source>{machine} is to go on with {step}, but {earlier} must come before that, and the places leave it no machine.</source>
        <translation>{machine} 接下来应加工 {step}，但 {earlier} 必须在它之前，而已固定的顺位使其无机器可用。</translation>
    </message>
    <message>
        <source>Every job is finished, so there is nothing left to plan.</source>
        <translation>所有工件都已完成，没有需要排程的内容。</translation>
    </message>
    <message>
        <source>Optimised buffers</source>
        <translation>优化缓冲</translation>
    </message>
    <message>
        <source>The paper&apos;s method</source>
        <translation>论文方法</translation>
    </message>
    <message>
        <source>Expected-downtime buffers</source>
        <translation>期望停机缓冲</translation>
    </message>
    <message>
        <source>No buffers</source>
        <translation>无缓冲</translation>
    </message>
    <message>
        <source>Mon Tue Wed Thu Fri Sat Sun</source>
        <translation>周一 周二 周三 周四 周五 周六 周日</translation>
    </message>
    <message>
        <source>Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec</source>
        <translation>1月 2月 3月 4月 5月 6月 7月 8月 9月 10月 11月 12月</translation>
    </message>
    <message>
        <source>{weekday} {day} {month}</source>
        <translation>{month}{day}日 {weekday}</translation>
    </message>
    <message>
        <source>Times count from the replan.</source>
        <translation>时间从重排时刻起算。</translation>
    </message>
    <message>
        <source>Orders: {orders:,}. Lots: {lots:,}. Machines: {machines}.</source>
        <translation>订单：{orders:,}。批次：{lots:,}。机器：{machines}。</translation>
    </message>
    <message>
        <source>Stages: {stages}.</source>
        <translation>工段：{stages}。</translation>
    </message>
    <message>
        <source>{names} and {count:,} more</source>
        <translation>{names} 及另外 {count:,} 项</translation>
    </message>
    <message>
        <source>Expected finish: {time}</source>
        <translation>预计完工：{time}</translation>
    </message>
    <message>
        <source>{time} from now</source>
        <translation>从现在起 {time}</translation>
    </message>
    <message>
        <source>Expected lateness, by priority: {time}</source>
        <translation>预计拖期（按优先级加权）：{time}</translation>
    </message>
    <message>
        <source>{job} is planned to finish at {time}</source>
        <translation>{job} 的计划完工：{time}</translation>
    </message>
    <message>
        <source>{amount} d</source>
        <translation>{amount} 天</translation>
    </message>
    <message>
        <source>{amount} h</source>
        <translation>{amount} 小时</translation>
    </message>
    <message>
        <source>{amount} min</source>
        <translation>{amount} 分钟</translation>
    </message>
    <message>
        <source>{amount} s</source>
        <translation>{amount} 秒</translation>
    </message>
    <message>
        <source>{weekday} {day} {month} {year}</source>
        <translation>{year}年{month}{day}日 {weekday}</translation>
    </message>
    <message>
        <source>Jobs at risk, with their chance of being on time: {jobs}</source>
        <translation>可能延期的工件及其准时概率：{jobs}</translation>
    </message>
    <message>
        <source>Jobs that move: {jobs}</source>
        <translation>需要移动的工件：{jobs}</translation>
    </message>
    <message>
        <source>Operations: {machine:,} to another machine, {place:,} to another place</source>
        <translation>工序：{machine:,} 道更换机器，{place:,} 道更换顺位</translation>
    </message>
    <message>
        <source>about {minutes:,.0f} min left</source>
        <translation>约剩 {minutes:,.0f} 分钟</translation>
    </message>
    <message>
        <source>about {seconds:.0f} s left</source>
        <translation>约剩 {seconds:.0f} 秒</translation>
    </message>
    <message>
        <source>The paper&apos;s method is for plain lines only: it chooses one order for all machines, so it cannot choose among machines or follow routes that differ.</source>
        <translation>论文方法只适用于简单流水线：它为所有机器选择同一个顺序，因此无法在机器之间选择，也无法处理不同的路线。</translation>
    </message>
    <message>
        <source>The paper&apos;s method does not see due dates, so they do not steer this plan.</source>
        <translation>论文方法不考虑交期，因此交期不影响本计划。</translation>
    </message>
    <message>
        <source>The paper&apos;s method does not see repair variation; it plans for average repairs.</source>
        <translation>论文方法不考虑维修波动，按平均维修时间排程。</translation>
    </message>
    <message>
        <source>The paper&apos;s method does not see time variation, so it sets no buffers for it.</source>
        <translation>论文方法不考虑工时波动，因此不为其设置缓冲。</translation>
    </message>
    <message>
        <source>The paper&apos;s method keeps the machines&apos; own hours, but does not plan for them.</source>
        <translation>论文方法遵守各机器自己的工作时间，但不针对它们优化。</translation>
    </message>
    <message>
        <source>The population must be from 2 to {max_population:,}.</source>
        <translation>种群规模必须在 2 到 {max_population:,} 之间。</translation>
    </message>
    <message>
        <source>Generations and r_max cannot be negative.</source>
        <translation>迭代代数和 r_max 不能为负数。</translation>
    </message>
    <message>
        <source>The crossover and mutation probabilities must be from 0 to 1.</source>
        <translation>交叉概率和变异概率必须在 0 到 1 之间。</translation>
    </message>
    <message>
        <source>This plan has no start date, so give the time as a number.</source>
        <translation>此计划没有开始日期，请用数字表示时间。</translation>
    </message>
    <message>
        <source>{time} after the plan&apos;s start</source>
        <translation>计划开始后 {time}</translation>
    </message>
    <message>
        <source>“{day}” is not a weekday.</source>
        <translation>“{day}”不是星期几。</translation>
    </message>
    <message>
        <source>That is too far ahead.</source>
        <translation>这个时间太远了。</translation>
    </message>
    <message>
        <source>That time lies before the start of the plan.</source>
        <translation>该时间早于计划开始。</translation>
    </message>
    <message>
        <source>{job} is under way on {machine}, which can no longer do that step. Correct its progress.</source>
        <translation>{job} 正在 {machine} 上加工，但该机器已不能做这道工序。请更正其进度。</translation>
    </message>
    <message>
        <source>{job} has reached step {step}, which its route no longer has. Correct its progress.</source>
        <translation>{job} 已进行到工序 {step}，但其路线中已没有这道工序。请更正其进度。</translation>
    </message>
    <message>
        <source>The plan was issued with another Time unit. Set it back to replan.</source>
        <translation>计划下达时使用的是另一种时间单位。请改回后再重排。</translation>
    </message>
    <message>
        <source>There is no machine “{name}”.</source>
        <translation>没有机器“{name}”。</translation>
    </message>
    <message>
        <source>The repair of {machine} must end after now, not at {time}.</source>
        <translation>{machine} 的维修必须在现在之后结束，而不是在 {time}。</translation>
    </message>
    <message>
        <source>The number of threads must be from 1 to {max_threads}.</source>
        <translation>线程数必须在 1 到 {max_threads} 之间。</translation>
    </message>
    <message>
        <source>The paper&apos;s method cannot keep a plan in which jobs overtake.</source>
        <translation>论文方法无法保留有工件超越的计划。</translation>
    </message>
    <message>
        <source>The method must be one of {method}, not {other_method!r}.</source>
        <translation>方法必须是 {method} 之一，不能是 {other_method!r}。</translation>
    </message>
    <message>
        <source>Give seconds or iterations, not both.</source>
        <translation>秒数和迭代次数只能指定一个。</translation>
    </message>
    <message>
        <source>The time limit must be more than 0 seconds.</source>
        <translation>时间限制必须大于 0 秒。</translation>
    </message>
    <message>
        <source>The number of iterations must be at least 1.</source>
        <translation>迭代次数至少为 1。</translation>
    </message>
    <message>
        <source>The starting plan is for another number of jobs.</source>
        <translation>起始计划的工件数与此不同。</translation>
    </message>
    <message>
        <source>The lots of {job} belong together: change the order itself.</source>
        <translation>{job} 的各批次是一个整体：请修改订单本身。</translation>
    </message>
    <message>
        <source>Give a sequence for each machine.</source>
        <translation>请为每台机器给出加工顺序。</translation>
    </message>
    <message>
        <source>{machine} cannot do step {step} of {job}.</source>
        <translation>{machine} 不能做 {job} 的第 {step} 道工序。</translation>
    </message>
    <message>
        <source>The sequences must list each step of each job once.</source>
        <translation>加工顺序必须恰好列出每个工件的每道工序一次。</translation>
    </message>
    <message>
        <source>{machine} must begin with the operations that are under way or pinned there.</source>
        <translation>{machine} 必须先加工正在进行或已固定在该处的工序。</translation>
    </message>
    <message>
        <source>Without overtaking, every machine must keep to the plan&apos;s order.</source>
        <translation>不允许超越时，每台机器都必须遵守计划的顺序。</translation>
    </message>
    <message>
        <source>The sequences wait for each other in a circle.</source>
        <translation>各加工顺序循环地相互等待。</translation>
    </message>
    <message>
        <source>Lots are pinned together. Give {job} a Position in Jobs.</source>
        <translation>各批次须一起固定。请在“工件”中为 {job} 填写位置。</translation>
    </message>
    <message>
        <source>Load</source>
        <translation>负荷</translation>
    </message>
    <message>
        <source>Highest load: {machine}, {share:.0%}</source>
        <translation>负荷最高：{machine}，{share:.0%}</translation>
    </message>
    <message>
        <source>Shares of the time that a stage&apos;s machines have up to the planned finish.</source>
        <translation>占该工段各机器至计划完成时可用时间的比例。</translation>
    </message>
    <message>
        <source>Is the speed “{value}” a ratio, where 2 halves the machine&apos;s times? If so, the Format version is 2. If it is only a note, rename the column, or for a plain line choose version 1.</source>
        <translation>速度“{value}”是倍率（2 表示工时减半）吗？如果是，格式版本应为 2。如果只是备注，请重命名该列；简单流水线也可选择版本 1。</translation>
    </message>
    <message>
        <source>Busy</source>
        <translation>加工中</translation>
    </message>
    <message>
        <source>Idle</source>
        <translation>空闲</translation>
    </message>
    <message>
        <source>Bottleneck: {stage}. Work and changeovers take {share:.0%} of its time.</source>
        <translation>瓶颈：{stage}。加工和换型占其时间的 {share:.0%}。</translation>
    </message>
    <message>
        <source>{machine}, after {time}</source>
        <translation>{machine}，{time} 后</translation>
    </message>
    <message>
        <source>Finished</source>
        <translation>完工</translation>
    </message>
    <message>
        <source>Step {step} ({place} of {count})</source>
        <translation>工序 {step}（第 {place} 道，共 {count} 道）</translation>
    </message>
    <message>
        <source>Quantity {quantity}</source>
        <translation>数量 {quantity}</translation>
    </message>
    <message>
        <source>Lot {lot} of {lots}, quantity {quantity} of {total}</source>
        <translation>第 {lot} 批（共 {lots} 批），数量 {quantity}（共 {total}）</translation>
    </message>
    <message>
        <source>It can go only to the rows that light up while you drag.</source>
        <translation>只能移到拖动时高亮的行。</translation>
    </message>
    <message>
        <source>Selected cells are a table</source>
        <translation>所选单元格是一个表格</translation>
    </message>
    <message>
        <source>For a table that was not found: select its cells, with its headers.</source>
        <translation>若有表格未被找到：请连同表头一起选中它的单元格。</translation>
    </message>
    <message>
        <source>Click a heading to change it. Green cells are times; struck-out cells are left out.</source>
        <translation>点击列标题可更改。绿色单元格是工时；带删除线的单元格不读取。</translation>
    </message>
    <message>
        <source>The tables are not the same.</source>
        <translation>表格不相同。</translation>
    </message>
    <message>
        <source>per {unit}</source>
        <translation>每{unit}</translation>
    </message>
    <message>
        <source>{unit} per {count:g} pieces</source>
        <translation>每 {count:g} 件的{unit}数</translation>
    </message>
    <message>
        <source>Today</source>
        <translation>今天</translation>
    </message>
    <message>
        <source>Tomorrow</source>
        <translation>明天</translation>
    </message>
    <message>
        <source>Next Monday</source>
        <translation>下周一</translation>
    </message>
    <message>
        <source>The dates count only once the plan has a start. Pick one, or type it at the right.</source>
        <translation>计划有了开始时间，日期才会生效。请选择一个，或在右侧输入。</translation>
    </message>
    <message>
        <source>Load a fresh export of the open orders. They are matched by name.</source>
        <translation>载入最新导出的未完成订单。订单按名称匹配。</translation>
    </message>
    <message>
        <source>Today&apos;s order list…</source>
        <translation>今日订单清单…</translation>
    </message>
    <message>
        <source>Do without this list</source>
        <translation>不使用此清单</translation>
    </message>
    <message>
        <source>Check…</source>
        <translation>检查…</translation>
    </message>
    <message>
        <source>Change how the file is read</source>
        <translation>更改文件的读取方式</translation>
    </message>
    <message>
        <source>{name}, read like “{known}”</source>
        <translation>{name}，按“{known}”的方式读取</translation>
    </message>
    <message>
        <source>Give this answer to all questions of this kind</source>
        <translation>对所有同类问题都使用此回答</translation>
    </message>
    <message>
        <source>Same for all</source>
        <translation>全部相同</translation>
    </message>
    <message>
        <source>Choose an answer</source>
        <translation>请选择回答</translation>
    </message>
    <message>
        <source>Tick what is a breakdown</source>
        <translation>勾选属于故障的项目</translation>
    </message>
    <message>
        <source>Rows</source>
        <translation>行数</translation>
    </message>
    <message>
        <source>(blank)</source>
        <translation>（空白）</translation>
    </message>
    <message>
        <source>Type a part of its name. Enter goes to the next.</source>
        <translation>输入名称的一部分。按回车键跳到下一个。</translation>
    </message>
    <message>
        <source>{number} of {count}</source>
        <translation>第 {number} 个，共 {count} 个</translation>
    </message>
    <message>
        <source>This plan is not optimised and ignores breakdowns. The search starts by itself when the optimiser is ready.</source>
        <translation>此计划未经优化，也未考虑故障。优化器就绪后会自动开始搜索。</translation>
    </message>
    <message>
        <source>First plan: finishes {finish}</source>
        <translation>初步计划：完工于 {finish}</translation>
    </message>
    <message>
        <source>By finish</source>
        <translation>按完工时间</translation>
    </message>
    <message>
        <source>By orders on time</source>
        <translation>按准时订单数</translation>
    </message>
    <message>
        <source>Rank the remedies</source>
        <translation>改进措施的排序</translation>
    </message>
    <message>
        <source>Apply</source>
        <translation>应用</translation>
    </message>
    <message>
        <source>Write the selected remedy into the tables, as one edit.</source>
        <translation>将所选措施写入表格，算作一次编辑。</translation>
    </message>
    <message>
        <source>Planning the changed shop…</source>
        <translation>正在为更改后的车间排程…</translation>
    </message>
    <message>
        <source>Trying remedies: {count} so far…</source>
        <translation>正在试算改进措施：已有 {count} 项…</translation>
    </message>
    <message>
        <source>Stopped before all were tried.</source>
        <translation>尚未全部试算即已停止。</translation>
    </message>
    <message>
        <source>Go on</source>
        <translation>继续</translation>
    </message>
    <message>
        <source>What would help most?</source>
        <translation>怎样改进最有效？</translation>
    </message>
    <message>
        <source>Rows of Changeovers that were removed, as their family has left the shop: {count}.</source>
        <translation>因其产品族已不在车间而删除的“换型”行数：{count}。</translation>
    </message>
    <message>
        <source>Added machines are listed as far as the window has tried them.</source>
        <translation>增加机器的措施只列出窗口中已试算过的。</translation>
    </message>
    <message>
        <source>The workbook has no Time unit to convert the figures to. State one in Settings.</source>
        <translation>工作簿没有时间单位，无法换算这些数据。请在“设置”中指定。</translation>
    </message>
    <message>
        <source>None of the log&apos;s machines is in the workbook.</source>
        <translation>记录中的机器都不在工作簿中。</translation>
    </message>
    <message>
        <source>Give the running time with its unit, such as 400 h.</source>
        <translation>请填写带单位的运行时间，例如 400 h。</translation>
    </message>
    <message>
        <source>For how long did each machine run during the log? Idle time does not count.</source>
        <translation>记录期间每台机器运行了多久？空闲时间不计。</translation>
    </message>
    <message>
        <source>The running time is estimated from the shifts, less each machine&apos;s stops: {hours}. A machine that also stood idle fails more often than this shows.</source>
        <translation>运行时间按班次估算，并扣除各机器的停机时间：{hours}。如果机器还有空闲，其实际故障频率会更高。</translation>
    </message>
    <message>
        <source>Rows left out because they lie wholly outside the shifts: {count:,} ({places}).</source>
        <translation>因完全在班次之外而未采用的行：{count:,}（{places}）。</translation>
    </message>
    <message>
        <source>{name} (is it {other}?)</source>
        <translation>{name}（是 {other} 吗？）</translation>
    </message>
    <message>
        <source>The workbook has no machine or stage of these names, so their figures go nowhere: {names}.</source>
        <translation>工作簿中没有这些名称的机器或工段，因此它们的数据不会写入：{names}。</translation>
    </message>
    <message>
        <source>These machines have no stop in the log, and keep the figures that they have: {names}.</source>
        <translation>这些机器在记录中没有停机，保留其现有数据：{names}。</translation>
    </message>
    <message>
        <source>The running time of {hours} is longer than that.</source>
        <translation>{hours} 的运行时间比这还长。</translation>
    </message>
    <message>
        <source>The log has no row between {first} ({one}) and {last} ({other}). Is a date mistyped?</source>
        <translation>记录在 {first}（{one}）和 {last}（{other}）之间没有任何行。是否有日期写错了？</translation>
    </message>
    <message>
        <source>One stop lasts {hours}, longer than all others together ({place}). Is a date mistyped?</source>
        <translation>有一次停机长达 {hours}，超过其余各次的总和（{place}）。是否有日期写错了？</translation>
    </message>
    <message>
        <source>Rows that repeat, overlap or touch are one stop: {rows:,} rows are {stops:,} stops.</source>
        <translation>重复、重叠或相接的行算作一次停机：{rows:,} 行合为 {stops:,} 次停机。</translation>
    </message>
    <message>
        <source>The log names these stages, so their machines share the stops and get the same figures, and rows that merely overlap are separate stops: {names}.</source>
        <translation>记录中写的是这些工段，因此其中的机器分摊停机并得到相同的数据，仅仅重叠的行算作不同的停机：{names}。</translation>
    </message>
    <message>
        <source>The log has no start times, so each duration counts in full, as a stop of its own.</source>
        <translation>记录没有开始时间，因此每个时长都全额计入，各算一次停机。</translation>
    </message>
    <message>
        <source>Hours outside the workbook&apos;s shifts do not count as repair time.</source>
        <translation>工作簿班次之外的时间不计入维修时间。</translation>
    </message>
    <message>
        <source>Stops that run past midnight: {count:,}. Without shifts, all their hours count as repair time.</source>
        <translation>跨过午夜的停机：{count:,}。由于没有班次，其全部时间都计入维修时间。</translation>
    </message>
    <message>
        <source>“{typed}” in {place} is {moment}</source>
        <translation>{place} 中的“{typed}”即 {moment}</translation>
    </message>
    <message>
        <source>A time without a date is working time after the plan&apos;s start: {cells}.</source>
        <translation>不带日期的时间表示计划开始后的工作时间：{cells}。</translation>
    </message>
    <message>
        <source>Another table has a routing for {name} too.</source>
        <translation>另一个表格中也有 {name} 的工艺路线。</translation>
    </message>
    <message>
        <source>{table} and the orders have no column of jobs, products or routings in common.</source>
        <translation>{table} 与订单没有共同的工件、产品或工艺路线列。</translation>
    </message>
    <message>
        <source>Routings in {table} that no order needs ({count:,}): {names}.</source>
        <translation>{table} 中没有订单使用的工艺路线（{count:,} 条）：{names}。</translation>
    </message>
    <message>
        <source>{name} has routings of several versions: {versions}. Which is to be followed?</source>
        <translation>{name} 有多个版本的工艺路线：{versions}。应采用哪一个？</translation>
    </message>
    <message>
        <source>Entries of {table} whose families or machines no order has: {count:,} of {all:,}.</source>
        <translation>{table} 中产品族或机器未被任何订单用到的条目：{all:,} 条中的 {count:,} 条。</translation>
    </message>
    <message>
        <source>Which column gives {role}: {columns}?</source>
        <translation>哪一列给出{role}：{columns}？</translation>
    </message>
    <message>
        <source> or </source>
        <translation>或</translation>
    </message>
    <message>
        <source>all of them</source>
        <translation>全部</translation>
    </message>
    <message>
        <source>Are machines such as {first} and {second} alternatives, or steps one after the other?</source>
        <translation>{first} 和 {second} 这类机器是互为备选，还是先后经过的工序？</translation>
    </message>
    <message>
        <source>{notice} There are {more:,} more like it.</source>
        <translation>{notice}另有 {more:,} 条类似提示。</translation>
    </message>
    <message>
        <source>No table has the headers {headers}.</source>
        <translation>没有哪个表格具有表头 {headers}。</translation>
    </message>
    <message>
        <source>{table} lacks {columns}.</source>
        <translation>{table} 缺少 {columns}。</translation>
    </message>
    <message>
        <source>New in {table}: {columns}.</source>
        <translation>{table} 中新增：{columns}。</translation>
    </message>
    <message>
        <source>The file was read as a hybrid flow shop.</source>
        <translation>此文件已按混合流水车间读取。</translation>
    </message>
    <message>
        <source>The numbers could be a table of times or a flexible job shop. For a table, put the machines&apos; names in place of the first line. For a flexible job shop, let the file&apos;s name end in .fjs.</source>
        <translation>这些数字既可能是工时表，也可能是柔性作业车间。若是工时表，请把第一行换成机器名称。若是柔性作业车间，请让文件名以 .fjs 结尾。</translation>
    </message>
    <message>
        <source>The file was read as a flexible job shop.</source>
        <translation>此文件已按柔性作业车间读取。</translation>
    </message>
    <message>
        <source>The file starts like a hybrid flow shop, but {jobs:g} lines of {stages} times do not follow. If it is a table of times, put the machines&apos; names in place of the first two lines.</source>
        <translation>文件的开头像是混合流水车间，但其后并不是 {jobs:g} 行、每行 {stages} 个工时。若是工时表，请把前两行换成机器名称。</translation>
    </message>
    <message>
        <source>The third line could belong to a table of times, or count the machines of a hybrid flow shop. For a table, put the machines&apos; names in place of the first two lines. For a hybrid flow shop, let the file&apos;s name end in .hfs.</source>
        <translation>第三行既可能属于工时表，也可能是混合流水车间的机器台数。若是工时表，请把前两行换成机器名称。若是混合流水车间，请让文件名以 .hfs 结尾。</translation>
    </message>
    <message>
        <source>Line {line} does not hold a job&apos;s steps.</source>
        <translation>第 {line} 行不是一个工件的工序。</translation>
    </message>
    <message>
        <source>Its first line says {jobs} jobs, and it has {found}.</source>
        <translation>第一行写的是 {jobs} 个工件，实际有 {found} 个。</translation>
    </message>
    <message>
        <source>It uses more machines than its first line says.</source>
        <translation>用到的机器比第一行所写的多。</translation>
    </message>
    <message>
        <source>The file looks like a flexible job shop. {fault}</source>
        <translation>此文件像是柔性作业车间。{fault}</translation>
    </message>
    <message>
        <source>The mapping is not valid TOML: {error}.</source>
        <translation>映射不是有效的 TOML：{error}。</translation>
    </message>
    <message>
        <source>This program reads mappings with mapping_version = {n}.</source>
        <translation>本程序读取 mapping_version = {n} 的映射。</translation>
    </message>
    <message>
        <source>In the mapping, “{key}” has a value of the wrong kind.</source>
        <translation>映射中“{key}”的值类型不对。</translation>
    </message>
    <message>
        <source>In the mapping, at “{key}”: “{value}” is not one of {options}.</source>
        <translation>映射中的“{key}”：“{value}”不是 {options} 之一。</translation>
    </message>
    <message>
        <source>The plan keeps its own routings and times, though the files differ: {changes}. To plan with those, edit the tables.</source>
        <translation>文件中的内容有所不同，但计划仍沿用自己的工艺路线和工时：{changes}。如需按文件排程，请修改表格。</translation>
    </message>
    <message>
        <source>The times in the order list need the same Time unit and Times as the plan&apos;s.</source>
        <translation>订单清单中的工时，其时间单位和工时口径须与计划的相同。</translation>
    </message>
    <message>
        <source>{step} (no row for {machine})</source>
        <translation>{step}（没有 {machine} 的行）</translation>
    </message>
    <message>
        <source>{table} is about the same jobs or products. What is it?</source>
        <translation>{table} 涉及相同的工件或产品。它是什么表？</translation>
    </message>
    <message>
        <source>Rows that were left out because {column} is {states}: {count:,}.</source>
        <translation>因 {column} 为 {states} 而未读取的行：{count:,}。</translation>
    </message>
    <message>
        <source>leave out {states}</source>
        <translation>不读取 {states}</translation>
    </message>
    <message>
        <source>{column} says {states} in some rows. Are those rows to be planned?</source>
        <translation>有些行的 {column} 为 {states}。这些行要排程吗？</translation>
    </message>
    <message>
        <source>plan all</source>
        <translation>全部排程</translation>
    </message>
    <message>
        <source>Is {column} a speed, where 2 or 200 % halves the machine&apos;s times?</source>
        <translation>{column} 是速度吗（2 或 200 % 使该机器的工时减半）？</translation>
    </message>
    <message>
        <source>In {column}, is a large or a small number more urgent?</source>
        <translation>在 {column} 中，数字越大还是越小越紧急？</translation>
    </message>
    <message>
        <source>Is {column} to be taken off the quantity?</source>
        <translation>要从数量中扣除 {column} 吗？</translation>
    </message>
    <message>
        <source>what the times are for</source>
        <translation>工时所对应的单位</translation>
    </message>
    <message>
        <source>{count:,} pieces each</source>
        <translation>每个为 {count:,} 件</translation>
    </message>
    <message>
        <source>What do the numbers in {column} count?</source>
        <translation>{column} 中的数字计的是什么？</translation>
    </message>
    <message>
        <source>Several tables could hold the orders. Which is to be planned?</source>
        <translation>有多个表格可能包含订单。应对哪一个排程？</translation>
    </message>
    <message>
        <source>The times are for pieces, but nothing gives quantities. Open this together with the file of orders, or plan one piece of each.</source>
        <translation>工时是按件计的，但没有数量。请与订单文件一起打开，或每种排一件。</translation>
    </message>
    <message>
        <source>What does {column} hold?</source>
        <translation>{column} 的内容是什么？</translation>
    </message>
    <message>
        <source>Does {column} name the orders?</source>
        <translation>{column} 是订单名称吗？</translation>
    </message>
    <message>
        <source>Does {column} name the machines?</source>
        <translation>{column} 是机器名称吗？</translation>
    </message>
    <message>
        <source>Is “{text}” one machine, or a list of machines?</source>
        <translation>“{text}”是一台机器，还是多台机器的列表？</translation>
    </message>
    <message>
        <source>Does {column} tell the routings of one product apart, of which only one is to be followed?</source>
        <translation>{column} 是否用于区分同一产品的多条工艺路线，且只应采用其中一条？</translation>
    </message>
    <message>
        <source>The times are totals. Is {column} to be added, or left out because they include it?</source>
        <translation>工时是合计值。{column} 应当加上，还是因已包含在内而不读取？</translation>
    </message>
    <message>
        <source>Some operations have a time only in {column}. Which times are to be planned with?</source>
        <translation>有些工序只在 {column} 中有工时。应按哪些工时排程？</translation>
    </message>
    <message>
        <source>{where} of sheet {sheet} was not read.</source>
        <translation>未读取工作表 {sheet} 的 {where}。</translation>
    </message>
    <message>
        <source>In this table of changeovers, which family does a row stand for?</source>
        <translation>在此换型表中，行代表哪个产品族？</translation>
    </message>
    <message>
        <source>Columns that were read as alternatives: those of {stages}.</source>
        <translation>读作备选机器的列：{stages} 的各列。</translation>
    </message>
    <message>
        <source>The header of {column} says minutes and seconds, but its cells hold hours and minutes, as a spreadsheet makes of “1:30”. Which are they?</source>
        <translation>{column} 的表头写的是分和秒，单元格中却是小时和分钟（电子表格会这样理解“1:30”）。究竟是哪一种？</translation>
    </message>
    <message>
        <source>What is “{value}” in {column}?</source>
        <translation>{column} 中的“{value}”是什么？</translation>
    </message>
    <message>
        <source>{column} may not be for what the orders&apos; quantities count, or for an hour of work. Is it to be read as it stands?</source>
        <translation>{column} 的计量单位可能与订单数量不同，或不是按一小时工作计的。要照原样读取吗？</translation>
    </message>
    <message>
        <source>The times have no unit. Which is it?</source>
        <translation>工时没有单位。单位是什么？</translation>
    </message>
    <message>
        <source>{column} is pieces per what unit of time?</source>
        <translation>{column} 是每多长时间的件数？</translation>
    </message>
    <message>
        <source>{column} has no known unit. Which is it?</source>
        <translation>{column} 的单位无法识别。单位是什么？</translation>
    </message>
    <message>
        <source>There is no column “{name}”. There are: {names}.</source>
        <translation>没有“{name}”这一列。现有的列：{names}。</translation>
    </message>
    <message>
        <source>No row has “{value}” in {column}. There are: {names}.</source>
        <translation>没有哪一行的 {column} 为“{value}”。现有的值：{names}。</translation>
    </message>
    <message>
        <source>New in {column}, and not counted as breakdowns: {names}.</source>
        <translation>{column} 中新出现、未算作故障的值：{names}。</translation>
    </message>
    <message>
        <source>“{value}” has no time of day.</source>
        <translation>“{value}”没有时刻。</translation>
    </message>
    <message>
        <source>“{value}” has no unit.</source>
        <translation>“{value}”没有单位。</translation>
    </message>
    <message>
        <source>“{value}” is not a likely date.</source>
        <translation>“{value}”不像是合理的日期。</translation>
    </message>
    <message>
        <source>The times of day need a column with their dates.</source>
        <translation>这些时刻需要一列对应的日期。</translation>
    </message>
    <message>
        <source>A stop log needs a start and an end with their times, or a duration.</source>
        <translation>停机记录需要带时刻的开始和结束，或者时长。</translation>
    </message>
    <message>
        <source>A stop log needs a column that names the machine.</source>
        <translation>停机记录需要一列机器名称。</translation>
    </message>
    <message>
        <source>What is the unit of {column}?</source>
        <translation>{column} 的单位是什么？</translation>
    </message>
    <message>
        <source>{end} and {duration} disagree. Which says how long a machine stood?</source>
        <translation>{end} 与 {duration} 不一致。机器停了多久以哪一列为准？</translation>
    </message>
    <message>
        <source>There is no table with a row per stop.</source>
        <translation>没有每次停机一行的表格。</translation>
    </message>
    <message>
        <source>Which table is the log of stops: {tables}?</source>
        <translation>哪个表格是停机记录：{tables}？</translation>
    </message>
    <message>
        <source>These tables are read as one log: {tables}.</source>
        <translation>这些表格合为一份记录读取：{tables}。</translation>
    </message>
    <message>
        <source>These tables are not read: {tables}.</source>
        <translation>这些表格未读取：{tables}。</translation>
    </message>
    <message>
        <source>The schedule in the workbook was made with the old figures. Plan again.</source>
        <translation>工作簿中的排程是按旧数据制定的。请重新排程。</translation>
    </message>
    <message>
        <source>The workbook keeps its formulas, except in the cells that got a figure. Recalculate it in Excel or LibreOffice if any of them uses those cells.</source>
        <translation>除写入数据的单元格外，工作簿的公式保持不变。若有公式引用这些单元格，请在 Excel 或 LibreOffice 中重新计算。</translation>
    </message>
    <message>
        <source>This would replace the workbook. Choose another name.</source>
        <translation>这会覆盖该工作簿。请换一个名称。</translation>
    </message>
    <message>
        <source>The figures cannot be put into the layout of {source}. So {target} is in this program&apos;s own format, and holds only what is read of it.</source>
        <translation>无法按 {source} 的布局写入这些数据。因此 {target} 采用本程序自己的格式，只包含从中读取的内容。</translation>
    </message>
    <message>
        <source>It is read like the last log with these headers.</source>
        <translation>已按上一份表头相同的记录的方式读取。</translation>
    </message>
    <message>
        <source>{name} appears with several values in {column}, and is taken for one machine. If they are different machines, keep one of those values.</source>
        <translation>{name} 在 {column} 中有多个不同的值，现视为同一台机器。如果它们是不同的机器，请只保留其中一个值。</translation>
    </message>
    <message>
        <source>they name no machine</source>
        <translation>没有机器名称</translation>
    </message>
    <message>
        <source>they have no start</source>
        <translation>没有开始时间</translation>
    </message>
    <message>
        <source>they have no date</source>
        <translation>没有日期</translation>
    </message>
    <message>
        <source>the stop is still open, with no end</source>
        <translation>停机尚未结束，没有结束时间</translation>
    </message>
    <message>
        <source>the stop is still open, with no duration</source>
        <translation>停机尚未结束，没有时长</translation>
    </message>
    <message>
        <source>the end is before the start</source>
        <translation>结束早于开始</translation>
    </message>
    <message>
        <source>the duration is negative</source>
        <translation>时长为负数</translation>
    </message>
    <message>
        <source>a cell cannot be read</source>
        <translation>有单元格无法读取</translation>
    </message>
    <message>
        <source>they are totals</source>
        <translation>是合计行</translation>
    </message>
    <message>
        <source>they last for over ten years</source>
        <translation>持续超过十年</translation>
    </message>
    <message>
        <source>they repeat another row</source>
        <translation>与另一行重复</translation>
    </message>
    <message>
        <source>Rows that are not breakdowns: {count:,}.</source>
        <translation>不属于故障的行：{count:,}。</translation>
    </message>
    <message>
        <source>No row is left that is a breakdown.</source>
        <translation>没有剩下任何属于故障的行。</translation>
    </message>
    <message>
        <source>Rows left out because {reason}: {count:,} ({places}).</source>
        <translation>因{reason}而未采用的行：{count:,}（{places}）。</translation>
    </message>
    <message>
        <source>{count:,} orders</source>
        <translation>{count:,} 个订单</translation>
    </message>
    <message>
        <source>1 order</source>
        <translation>1 个订单</translation>
    </message>
    <message>
        <source>{count:,} lots</source>
        <translation>{count:,} 批</translation>
    </message>
    <message>
        <source>{count:,} products</source>
        <translation>{count:,} 种产品</translation>
    </message>
    <message>
        <source>1 product</source>
        <translation>1 种产品</translation>
    </message>
    <message>
        <source>{count:,} machines</source>
        <translation>{count:,} 台机器</translation>
    </message>
    <message>
        <source>1 machine</source>
        <translation>1 台机器</translation>
    </message>
    <message>
        <source>{machines} in {count:,} stages</source>
        <translation>{count:,} 个工段共 {machines}</translation>
    </message>
    <message>
        <source>{count:,} left out without a routing</source>
        <translation>{count:,} 个因没有工艺路线而未读取</translation>
    </message>
    <message>
        <source>{name}, {count:g} pieces</source>
        <translation>{name}，{count:g} 件</translation>
    </message>
    <message>
        <source>{one} = {other} ({role}; {found:,} of {all:,} rows match)</source>
        <translation>{one} = {other}（{role}；{all:,} 行中有 {found:,} 行匹配）</translation>
    </message>
    <message>
        <source>There are two pins for {step}.</source>
        <translation>{step} 被固定了两次。</translation>
    </message>
    <message>
        <source>The place must be a whole number, 1 or more.</source>
        <translation>顺位必须是不小于 1 的整数。</translation>
    </message>
    <message>
        <source>A place is on one machine, so name it, not the stage.</source>
        <translation>顺位属于某一台机器，请填写机器，而不是工段。</translation>
    </message>
    <message>
        <source>Place {place} on {machine} is given to both {first} and {second}.</source>
        <translation>{machine} 的第 {place} 位同时给了 {first} 和 {second}。</translation>
    </message>
    <message>
        <source>{step} has only one machine. Pin its place instead.</source>
        <translation>{step} 只有一台可用机器。请改为固定其顺位。</translation>
    </message>
    <message>
        <source>{step} is under way, so it needs no pin.</source>
        <translation>{step} 正在加工，无需固定。</translation>
    </message>
    <message>
        <source>That place is not open to it.</source>
        <translation>它不能放在该位置。</translation>
    </message>
    <message>
        <source>{step} is under way, so it cannot be moved.</source>
        <translation>{step} 正在加工，因此不能移动。</translation>
    </message>
    <message>
        <source>{step} is pinned to its place. Unpin it to move it.</source>
        <translation>{step} 的顺位已固定。请先取消固定再移动。</translation>
    </message>
    <message>
        <source>Pieces that were finished earlier, and are taken off the quantity: {jobs}.</source>
        <translation>此前已完成、已从数量中扣除的件数：{jobs}。</translation>
    </message>
    <message>
        <source>The order list has times for “{name}”, and Jobs has no such column.</source>
        <translation>订单清单中有“{name}”的工时，而“工件”表没有这一列。</translation>
    </message>
    <message>
        <source>“{name}” in the order list fits {jobs}. Which is it?</source>
        <translation>订单清单中的“{name}”与 {jobs} 都匹配。是哪一个？</translation>
    </message>
    <message>
        <source>They are separate orders; number the later ones</source>
        <translation>它们是不同的订单；给后面的加上编号</translation>
    </message>
    <message>
        <source>They are one order; add them up, with the earliest due date</source>
        <translation>它们是同一个订单；数量相加，取最早的交期</translation>
    </message>
    <message>
        <source>Only the first counts</source>
        <translation>只取第一行</translation>
    </message>
    <message>
        <source>Only the last counts</source>
        <translation>只取最后一行</translation>
    </message>
    <message>
        <source>{job} is in the order list {count} times. What do its rows mean?</source>
        <translation>{job} 在订单清单中出现了 {count} 次。这些行是什么意思？</translation>
    </message>
    <message>
        <source>{job} has started, but is not in the order list. What becomes of it?</source>
        <translation>{job} 已开工，但不在订单清单中。应如何处理？</translation>
    </message>
    <message>
        <source>Remove it: it is finished or cancelled</source>
        <translation>删除：它已完工或已取消</translation>
    </message>
    <message>
        <source>Keep it, and plan what is left</source>
        <translation>保留，并对剩余部分排程</translation>
    </message>
    <message>
        <source>New orders took a lot size, family or times from their product&apos;s other orders: {jobs}.</source>
        <translation>以下新订单沿用了同产品其他订单的批量、产品族或工时：{jobs}。</translation>
    </message>
    <message>
        <source>Shifts gives {day} only {hours:.3g} h instead of {usual:.3g} h. A dated row replaces its day, so for overtime list the usual hours under that date too.</source>
        <translation>“班次”表中 {day} 只有 {hours:.3g} 小时，而平时为 {usual:.3g} 小时。带日期的行会取代当天的班次，因此加班时请把平时的工作时间也写在该日期下。</translation>
    </message>
    <message>
        <source>It is the whole order; started lots keep their sizes</source>
        <translation>是整个订单的数量；已开工的批次大小不变</translation>
    </message>
    <message>
        <source>It is what is still open, besides the finished lots</source>
        <translation>是除已完工批次之外尚未完成的数量</translation>
    </message>
    <message>
        <source>It is the whole order; started lots become smaller</source>
        <translation>是整个订单的数量；已开工的批次相应减小</translation>
    </message>
    <message>
        <source>The quantity of {job} falls from {old} to {new}, with {started} started and {finished} of those finished. What does the new quantity mean?</source>
        <translation>{job} 的数量从 {old} 降为 {new}，其中已开工 {started}，已完工 {finished}。新的数量是什么意思？</translation>
    </message>
    <message>
        <source>{job} stays at {started} pieces instead of {new}, as so many have been started.</source>
        <translation>{job} 保持 {started} 件而不是 {new} 件，因为已有这么多开工。</translation>
    </message>
    <message>
        <source>All that was started of {job} is finished, so its {count} extra pieces begin at the first step.</source>
        <translation>{job} 已开工的部分均已完成，因此增加的 {count} 件从第一道工序开始。</translation>
    </message>
    <message>
        <source>{job} has started, and its quantity rises from {old} to {new}. Are the extra pieces a new lot?</source>
        <translation>{job} 已开工，其数量从 {old} 增至 {new}。增加的部分是新的一批吗？</translation>
    </message>
    <message>
        <source>Yes: they begin at the first step</source>
        <translation>是：从第一道工序开始</translation>
    </message>
    <message>
        <source>No: they are as far along as {lot}</source>
        <translation>否：进度与 {lot} 相同</translation>
    </message>
    <message>
        <source>“{answer}” is no answer to: {text}</source>
        <translation>“{answer}”不是此问题的回答：{text}</translation>
    </message>
    <message>
        <source>A replan starts from the issued plan, so the edited rows of Progress were not used: {jobs}.</source>
        <translation>重排以已下达的计划为起点，因此未采用“进度”表中修改过的行：{jobs}。</translation>
    </message>
    <message>
        <source>Finished, though still in the order list, and not planned again: {jobs}.</source>
        <translation>虽仍在订单清单中，但已完工，不再排程：{jobs}。</translation>
    </message>
    <message>
        <source>In the order list, a Release or Due that is a number counts from the issued plan&apos;s start, not from now.</source>
        <translation>订单清单中以数字表示的下达时间或交期，从已下达的计划的开始算起，而不是从现在算起。</translation>
    </message>
    <message>
        <source>Repair times are fixed, which makes “9 times in 10” optimistic.</source>
        <translation>维修时间是固定的，因此“九成把握”偏乐观。</translation>
    </message>
    <message>
        <source>Fixed repair times make “9 times in 10” optimistic: {machines}.</source>
        <translation>固定的维修时间使“九成把握”偏乐观：{machines}。</translation>
    </message>
    <message>
        <source>Stopped</source>
        <translation>停机中</translation>
    </message>
    <message>
        <source>further notice</source>
        <translation>另行通知</translation>
    </message>
    <message>
        <source>By order</source>
        <translation>按订单</translation>
    </message>
    <message>
        <source>By product</source>
        <translation>按产品</translation>
    </message>
    <message>
        <source>By family</source>
        <translation>按产品族</translation>
    </message>
    <message>
        <source>By risk</source>
        <translation>按风险</translation>
    </message>
    <message>
        <source>Likely late</source>
        <translation>很可能延期</translation>
    </message>
    <message>
        <source>At risk</source>
        <translation>有风险</translation>
    </message>
    <message>
        <source>On time</source>
        <translation>准时</translation>
    </message>
    <message>
        <source>No due date</source>
        <translation>无交期</translation>
    </message>
    <message>
        <source>Not tried without failures, as they promise least: {names}.</source>
        <translation>因预期收益最小而未试算“不再故障”：{names}。</translation>
    </message>
    <message>
        <source>Not tried with shorter repairs: {names}.</source>
        <translation>未试算缩短维修时间：{names}。</translation>
    </message>
    <message>
        <source>Not tried with one more machine: {names}.</source>
        <translation>未试算增加一台机器：{names}。</translation>
    </message>
    <message>
        <source>Not tried with overtime of their own: {names}.</source>
        <translation>未试算单独加班：{names}。</translation>
    </message>
    <message>
        <source>Overtime in {stage}, {when}</source>
        <translation>{stage} 加班，{when}</translation>
    </message>
    <message>
        <source>Overtime for all, {when}</source>
        <translation>全体加班，{when}</translation>
    </message>
    <message>
        <source>{machine} never fails</source>
        <translation>{machine} 不再故障</translation>
    </message>
    <message>
        <source>Repairs of {machine} halved</source>
        <translation>{machine} 的维修时间减半</translation>
    </message>
    <message>
        <source>One more {machine}</source>
        <translation>增加一台 {machine}</translation>
    </message>
    <message>
        <source>One more in {stage}, like {machine}</source>
        <translation>{stage} 增加一台，与 {machine} 相同</translation>
    </message>
    <message>
        <source>Remedy</source>
        <translation>改进措施</translation>
    </message>
    <message>
        <source>Finish sooner by</source>
        <translation>完工提前</translation>
    </message>
    <message>
        <source>More orders on time</source>
        <translation>准时订单增加</translation>
    </message>
    <message>
        <source>Each is one change alone, with the buffers solved again.</source>
        <translation>每项都是单独的一个改动，并重新求解了缓冲。</translation>
    </message>
    <message>
        <source>A gain in brackets is within sampling error.</source>
        <translation>括号中的收益在抽样误差范围内。</translation>
    </message>
    <message>
        <source>One more machine counts against an equal search without it.</source>
        <translation>增加机器的收益，是与不增加时同等力度的搜索相比。</translation>
    </message>
    <message>
        <source>Gains are between dates, so closed hours count.</source>
        <translation>收益按日期之差计算，因此包含非工作时间。</translation>
    </message>
    <message>
        <source>finishes {time} sooner</source>
        <translation>完工提前 {time}</translation>
    </message>
    <message>
        <source>finishes {time} later</source>
        <translation>完工推迟 {time}</translation>
    </message>
    <message>
        <source>{count} more orders on time</source>
        <translation>准时订单多 {count} 个</translation>
    </message>
    <message>
        <source>{count} fewer orders on time</source>
        <translation>准时订单少 {count} 个</translation>
    </message>
    <message>
        <source>{time} less lateness</source>
        <translation>拖期减少 {time}</translation>
    </message>
    <message>
        <source>{time} less delay</source>
        <translation>延误减少 {time}</translation>
    </message>
    <message>
        <source>about the same finish</source>
        <translation>完工时间大致相同</translation>
    </message>
    <message>
        <source>Against your listed order: {gains}.</source>
        <translation>与您列出的顺序相比：{gains}。</translation>
    </message>
    <message>
        <source>, </source>
        <translation>，</translation>
    </message>
    <message>
        <source>As listed, with buffers for the same weight, the expected finish is {finish}.</source>
        <translation>按列出的顺序并以相同权重设置缓冲，预计完工为 {finish}。</translation>
    </message>
    <message>
        <source>{job} (on time {chance}, was {before})</source>
        <translation>{job}（准时概率 {chance}，原为 {before}）</translation>
    </message>
    <message>
        <source>{job} (late by {time} more)</source>
        <translation>{job}（多延期 {time}）</translation>
    </message>
    <message>
        <source>Issued plan</source>
        <translation>已下达的计划</translation>
    </message>
    <message>
        <source>Replan takes the progress from this plan. Do not edit it.</source>
        <translation>重排时从此计划得出进度。请勿编辑。</translation>
    </message>
    <message>
        <source>The issued plan in this workbook is damaged. To replan, open its export.</source>
        <translation>此工作簿中的已下达的计划已损坏。如需重排，请打开它的导出文件。</translation>
    </message>
    <message>
        <source>Rows of Shifts that have weekdays but no hours, and so give no work: {names}.</source>
        <translation>“班次”表中只有星期而没有时间、因而不产生工作时间的行：{names}。</translation>
    </message>
    <message>
        <source>Families that Changeovers never mentions, so that changing to or from them takes no time: {names}.</source>
        <translation>“换型”表中从未提到、因而换入换出都不耗时的产品族：{names}。</translation>
    </message>
    <message>
        <source>Machines that are closed for good, by Shifts or by a stop without an end: {names}.</source>
        <translation>因班次或没有结束时间的停机而永久关闭的机器：{names}。</translation>
    </message>
    <message>
        <source>No order follows the routing “{typed}”, so its steps are NOT planned. Is it a misspelling of “{name}”?</source>
        <translation>没有订单使用工艺路线“{typed}”，因此其工序不会被排程。它是否是“{name}”的笔误？</translation>
    </message>
    <message>
        <source>Only the orders are taken. The plan keeps its own in place of {tables}.</source>
        <translation>只读取订单。计划沿用自己的数据，不使用{tables}。</translation>
    </message>
    <message>
        <source>{column} is 0 in {place}. Is that the normal priority, or does that order&apos;s lateness not count?</source>
        <translation>{place} 的{column}为 0。这表示普通优先级，还是该订单的延期不计？</translation>
    </message>
    <message>
        <source>yes, read it as “{name}”</source>
        <translation>是，按“{name}”读取</translation>
    </message>
    <message>
        <source>no, it is another routing</source>
        <translation>否，这是另一条工艺路线</translation>
    </message>
    <message>
        <source>Is “{typed}” a misspelling of “{name}”? Its rows are not in that routing.</source>
        <translation>“{typed}”是否是“{name}”的笔误？它的行不在该工艺路线中。</translation>
    </message>
    <message>
        <source>The quantity is blank, so one piece is planned.</source>
        <translation>数量为空，因此按 1 件排程。</translation>
    </message>
    <message>
        <source>With priority 0 the plan does nothing to keep the due date. If 0 means normal, make it 1 or leave it blank.</source>
        <translation>优先级为 0 时，计划不会设法保证交期。如果 0 表示普通，请改为 1 或留空。</translation>
    </message>
    <message>
        <source>Keep editing</source>
        <translation>继续编辑</translation>
    </message>
    <message>
        <source>Discard what you have entered?</source>
        <translation>要放弃已输入的内容吗？</translation>
    </message>
</context>
<context>
    <name>QFileDialog</name>
    <message>
        <source>&amp;Look in:</source>
        <translation>查找范围(&amp;L)：</translation>
    </message>
    <message>
        <source>Files of &amp;type:</source>
        <translation>文件类型(&amp;T)：</translation>
    </message>
</context>
</TS>
